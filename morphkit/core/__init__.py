"""What every layer needs: symbols, patterns, errors, limits and text. No pynini here."""

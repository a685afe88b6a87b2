"""The hot loop: flat tables that look words up without pynini."""

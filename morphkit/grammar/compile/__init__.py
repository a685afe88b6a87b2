"""From the model to the lookup tables."""

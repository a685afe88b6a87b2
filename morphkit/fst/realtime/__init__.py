"""Real-time transducers: whether one is a function, is subsequential, and its determinisation."""

"""Whether a function is subsequential, and its minimal onward transducer."""

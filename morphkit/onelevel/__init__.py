"""One-level prosodic morphology (Walther 2000), and syllables and stress for any grammar."""

"""Running text: annotating it, and learning from it which analysis comes first."""

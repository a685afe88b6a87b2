"""What a description means: lexicons, slots, the cascade and the kinds of process."""

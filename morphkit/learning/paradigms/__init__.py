"""Learning slots, classes and irregular forms from a table of paradigms."""

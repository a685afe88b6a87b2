"""The files of RedTyp: its recipes, transition lists and database dump."""

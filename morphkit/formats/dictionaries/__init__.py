"""Dictionaries that other programs wrote: Toolbox, LIFT, CLDF, Hunspell and spreadsheets."""

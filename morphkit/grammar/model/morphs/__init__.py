"""Forms that know their morphs, for the grammars whose rules ask.

An unfinished form holds hidden symbols beside its own (`hidden.py`). Each step is built anew to
keep them right (`tracking.py`), and the last step erases them. The new steps are FSTs and replays
like any others, so lookup, export and classification need know nothing of morphs.
"""

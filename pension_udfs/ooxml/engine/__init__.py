"""Calculating formulas. What is not known to give Excel's result raises `Unsure`; nothing is guessed."""

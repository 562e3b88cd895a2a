"""Cells, pasted text and files to typed values: the only place that interprets what a user wrote."""

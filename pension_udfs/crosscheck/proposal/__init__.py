"""A mapping proposed from the labels in someone else's workbook."""

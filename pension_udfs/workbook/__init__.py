"""The template workbook: one layout, written in two editions, and read back."""

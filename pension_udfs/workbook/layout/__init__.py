"""The layout engine: sheets, tables and charts described apart from any file, then translated and drawn."""

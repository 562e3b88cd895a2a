"""The steps from a table in an annual report to a grid: source, lines, entries, blocks, grid, headings."""

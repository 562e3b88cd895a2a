"""From a table in an annual report to columns of buffers.

The steps, in order: source, lines, entries, joining, blocks, grid, amounts, headings, columns. A step that has to
assume something records a doubt, and `standard.published.judge` refuses a column whose total does not bear it out.
"""

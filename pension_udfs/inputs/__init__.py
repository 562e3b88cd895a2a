"""Tables of cells to typed values: the only place that interprets what a user wrote."""

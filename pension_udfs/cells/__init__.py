"""What a cell may hold, and a rectangle of cells that knows where it came from."""

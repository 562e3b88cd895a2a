"""Reading files: any supported file as a table of cells, with nothing interpreted yet."""

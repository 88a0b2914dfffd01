"""Any source as grids of cells."""

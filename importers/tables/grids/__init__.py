"""The bytes of a table into a `grid.Grid` of cells, one module for each file format."""

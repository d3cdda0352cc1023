"""The tables that a page prints, as grids for the layout readers that workbooks use."""

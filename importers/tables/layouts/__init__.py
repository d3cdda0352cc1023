"""Grids, WebPlotDigitizer projects and EPANET files into raw tables, one reader for each layout."""

"""Grids, WebPlotDigitizer projects and EPANET files into drafts, one reader for each layout."""

"""Reads tables of pump data: bytes into grids, grids into raw tables, and those into the catalog's records."""

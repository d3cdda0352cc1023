"""This stage reads the bytes of a table into a grid of cells. It has one module for each file format."""

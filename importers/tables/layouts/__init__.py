"""This stage finds the raw tables in a grid or a file. It has one reader for each layout."""

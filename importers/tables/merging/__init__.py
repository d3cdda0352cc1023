"""This stage merges the rows of all files into the catalog's records, model by model."""

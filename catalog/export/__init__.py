"""A catalog's models as files for other programs."""

"""This package reads equipment lists, which have one duty a row, into projects."""

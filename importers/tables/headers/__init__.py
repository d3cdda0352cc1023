"""This stage says what the text of one cell means: a number, a unit, a header or the label of a curve."""

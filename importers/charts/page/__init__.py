"""A page of a PDF, or a picture, as words and strokes."""

"""The frames of a page, and the scales that belong to each."""

"""The public JSON API: its routes, the bodies that they take, and their schemas."""

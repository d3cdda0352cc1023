"""The lines inside a frame, each joined from its pieces."""

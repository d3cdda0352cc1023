"""The project file: its keys, their values, overrides and validation."""

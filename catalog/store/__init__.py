"""The catalog file: opening it, changing it whole or not at all, and searching it."""

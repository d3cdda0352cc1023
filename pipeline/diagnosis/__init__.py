"""The diagnosis of an installed pump: where it runs, what is wrong, and what would pay. `study.py` is the entry."""

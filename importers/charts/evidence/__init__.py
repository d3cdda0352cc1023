"""Weighs the clues for each trace, applies a person's corrections, and decides what is stored."""

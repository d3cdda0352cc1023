"""Evaluation: all that is known of each candidate, energy included."""

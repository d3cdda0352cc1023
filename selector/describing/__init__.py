"""The few candidates that are shown, as results and sentences."""

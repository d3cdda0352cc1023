"""Sizing: which pumps are tried, and the stages, trim or speed with which each meets the duty."""

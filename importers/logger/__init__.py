"""Reads a data logger's file into columns in SI."""

"""This stage converts a raw table, whose columns are known, into rows in SI."""

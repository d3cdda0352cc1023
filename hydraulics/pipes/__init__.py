"""Pipes: their sizes, materials and fittings, and the head that they lose."""

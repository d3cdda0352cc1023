"""The properties of water, of liquids known by name, and of slurries."""

"""Collections: recipes that say where pump files are and how to import them."""

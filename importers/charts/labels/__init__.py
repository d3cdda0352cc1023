"""What the words of a page may say about its curves and its pumps."""

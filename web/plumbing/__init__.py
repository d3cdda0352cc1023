"""What the routes share: the guard, replies, uploads, the list of models, and reports as JSON."""

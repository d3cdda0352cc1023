"""Operation: where sized pumps run, in every state of the system."""

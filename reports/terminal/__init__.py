"""What the command line prints or writes: text for a screen, CSV, and a batch's file."""

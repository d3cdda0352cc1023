"""What each kind of result says, as blocks that the terminal, the web page and datasheets all show."""

"""A PDF page's drawing commands as a scene, through PDFium."""

"""Files into the catalog's records, and equipment lists into projects.

A table passes through `grids` (bytes to cells), `layouts` (cells to drafts), `drafts` (drafts to `rows.Rows` in SI) and
`merging` (rows to records). `files` leads each file through them, and `ingest` fits, audits and writes the result.
`words` says what the text of a cell means. `charts` reads PDFs and pictures into rows, and `duties` equipment lists.
"""

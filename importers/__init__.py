"""The importers read files into the catalog's records, and equipment lists into projects.

`files` leads each file through the stages of `tables`, or through `charts` if it is a PDF or a picture. `ingest` then
fits, audits and writes the result. `duties` reads equipment lists.
"""

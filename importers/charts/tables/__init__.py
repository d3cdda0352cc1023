"""The tables that a page prints, in text or in a picture, as a row for each pump.

`grids` turns the page's `text` into grids of cells, with the help of `matrices` and `columns`. The layouts in
`importers/tables/layouts` read them. `printed` has the order of work, and puts what they give through the `checks`.
"""

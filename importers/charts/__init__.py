"""Reads pump curves off makers' charts and tables, in PDFs and pictures. It needs the `charts` extra.

`entry` leads to `reading`, which takes each page through `pages`, in a `worker`:

1. `page/` gives a scene of words and strokes. `sheets` chooses between the drawing and OCR.
2. `axes/` finds frames and scales, and `curves/` the whole lines in them. `plots` and `layout` put them together.
3. `tables/` turns printed tables into rows, and `labels/` says what each word may mean.
4. `evidence/` weighs all clues in one assignment. Each line and row becomes a trace: stored, proposed or left out.

Then `reading.decide` names the pumps from the whole document and applies a person's corrections. `collect` makes the
rows of an import, and `outcome` what the caller sees.
"""

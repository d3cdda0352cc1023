"""Reads pump curves off makers' charts, in PDFs and pictures. It needs the `charts` extra.

`entry` leads to `reading`, which takes a file through these stages:

1. A page becomes a `scene` of words and strokes: `pdf` or `picture`, behind `document` and `worker`. `pages` chooses.
2. `interpreting` finds its plots: `rules`, `ticks`, `scale`, `axis_titles`, `panels`, `calibration`.
3. `contents` gathers what each plot holds: `lines`, `markers`, `traces`, `captions`, `legends`.
4. `settling` gives each trace its quantity (`physics`, `narrowing`) and its pump (`pointing`, `labelling`, `tying`,
   `stages`), and reads what crosses the head curves (`isolines`, `levels`, `marks`). `conditions` allows for the
   liquid and the motor, and `remarks` says what is missing.
5. `curves` names the traces after the `heading`, and `checking` holds them against what is `printed`.
6. `collect` makes the rows of an import. `report` and `sketch` are what the caller sees.
"""

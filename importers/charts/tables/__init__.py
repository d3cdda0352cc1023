"""The tables that a page prints, in text or in a picture, as a row for each pump.

`printed` has the order of work. `matrices` and `lists` find the two kinds of table in the page's `text`, and
`matrix_pumps` reads a matrix. `columns` reads names and attributes, `captions` tells flows from heads, and `pumps`
checks figures. Titles, numbers and rows in several units are read by the code for workbooks.
"""

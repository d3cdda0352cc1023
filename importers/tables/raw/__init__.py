"""A `draft.Draft`, whose columns are known, into `rows.Rows` in SI."""

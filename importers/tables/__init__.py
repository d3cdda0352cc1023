"""A table passes through `grids`, `layouts`, `raw` and `merging`, in that order. All of them rely on `headers`."""

"""Published points as fitted curves: their shape, their trims, and the bounds of what each model can do."""

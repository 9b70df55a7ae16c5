"""Turn tables into the model by following their column mappings. Nothing here guesses what a column is for."""

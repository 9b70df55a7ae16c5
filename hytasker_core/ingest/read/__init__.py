"""Turn tables, by their column mappings, into the model."""

"""Text in, values out: ids, numbers, coordinates and times."""

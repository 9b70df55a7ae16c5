"""Parsers that turn the text of cells into values: ids, numbers, coordinates and times."""

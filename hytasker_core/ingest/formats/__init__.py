"""Readers that turn a file's bytes into tables of text, with one module for each format. `reader` is the way in."""

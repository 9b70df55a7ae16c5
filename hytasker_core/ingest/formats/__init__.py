"""Readers that turn a file's bytes into tables of text, one module for each format. `reader` is the entry point."""

"""Bytes in, tables of text out: archives, encodings, separators and headers."""

"""Bytes in, tables of text out, one module a format."""

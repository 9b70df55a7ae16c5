"""Bytes: named files, archives and encodings."""

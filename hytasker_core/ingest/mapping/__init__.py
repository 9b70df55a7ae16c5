"""The `ColumnMapping`, which says how a table is to be read, and the text that its coordinates and times give."""

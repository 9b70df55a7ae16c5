"""Guess a table's `ColumnMapping`: by what the user chose, then by the columns' names, then by their cells."""

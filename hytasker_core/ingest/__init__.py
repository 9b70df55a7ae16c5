"""Turn files as people hold them into a dataset, a task list or a roster, with a report of what was assumed.

`files` and `formats` make tables of text. `infer` guesses each table's `ColumnMapping`, and `read` reads the table by
that mapping. `importers` run these steps in order, and `load` is the entry point for calls and streets.
"""

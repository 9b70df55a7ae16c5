"""One importer for each kind of file: it opens the tables, infers their column mappings, and reads them by those."""

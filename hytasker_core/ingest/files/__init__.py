"""The importer's first stage, which works on bytes: it unpacks archives, and detects formats and encodings."""

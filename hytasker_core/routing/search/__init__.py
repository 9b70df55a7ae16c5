"""Routes with constraints beyond the paper's: ends, hours, longest distances, modes of travel and many tasks."""

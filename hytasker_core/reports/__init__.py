"""Words and tables for people: verdicts, captions, sheets and templates."""

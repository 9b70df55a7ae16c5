"""What each worker is given, as words, links and files."""

"""Made-up towers and people for a town that has no call records."""

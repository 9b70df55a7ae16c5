"""Made-up towers, people and calls for a town that has no call records, and the two bundled samples."""

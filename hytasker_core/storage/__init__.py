"""What users keep: run files, campaign files and links. Every format has a version."""

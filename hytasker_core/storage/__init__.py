"""What users save and share: run files, campaign files and links.

Each kind has a format number. Only the newest is written, and `migrations` brings older ones up to it on reading.
"""

"""Small tools that know nothing of campaigns: errors, issues, progress, caches, threads, text and files."""

"""Small tools that know nothing of campaigns: errors, progress, caches, threads, safe text and writes."""

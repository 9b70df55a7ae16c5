"""Recruiting, the paper's offline phase: which opportunistic workers to hire before the day, from history alone.

`recruiters` holds the paper's ways to choose them, and `price_aware` that of HyTasker+.
"""

"""A real campaign: its plan, and its day with every change. `requests.py` is the way in to a day."""

"""A real campaign: its plan, and its day with every change. Changes to a day go through `requests.py`."""

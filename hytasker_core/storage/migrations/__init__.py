"""Bring what earlier releases wrote up to the newest format, so that the rest of the reading code knows only that.

Run files need no step. Their formats 2 (streets) and 3 (the organizer's places, terms and limits) only added optional
fields, so a file of an older format is a valid one of the newest.
"""

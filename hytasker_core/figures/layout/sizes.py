"""The sizes of pages, in inches. They need no matplotlib."""

PAPER_WIDTH = 7.0
SLIDE_WIDTH = 8.0
"""This is small, so that letters and symbols of the sizes that suit paper are large on a screen."""
SLIDE_HEIGHT = 4.5
SLIDE_DPI = 320
"""Gives 2560 by 1440 pixels."""

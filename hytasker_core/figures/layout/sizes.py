"""The shapes of pages, and their sizes in inches. They need no matplotlib."""

from enum import StrEnum

PAPER_WIDTH = 7.0
SLIDE_WIDTH = 8.0
"""This is small, so that letters and symbols of the sizes that suit paper are large on a screen."""
SLIDE_HEIGHT = 4.5
SLIDE_DPI = 320
"""Gives 2560 by 1440 pixels."""


class Shape(StrEnum):
    """What a picture is laid out for."""

    PAPER = "paper"
    """Seven inches wide and as tall as it needs, with its caption as small print."""
    SLIDE = "slide"
    """16:9, with large letters and no caption."""

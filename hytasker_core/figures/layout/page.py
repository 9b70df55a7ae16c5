"""The page that a picture is drawn on: a sheet of paper or a slide, with a headline and room for the picture's body.

Lengths are in inches, from the lower left corner. On a slide, 12 points are as large as 20 points in PowerPoint.
"""

from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from hytasker_core.figures.layout.sizes import PAPER_WIDTH, SLIDE_HEIGHT, SLIDE_WIDTH, Shape
from hytasker_core.figures.layout.text import TextBlock, fitted, wrapped

MARGIN = 0.08
_HEADLINE_GAP = 0.04
_SLIDE_HEADLINE_POINTS = 17
_SLIDE_HEADLINE_HEIGHT = 0.48
"""Enough for two lines of 14 points. Any more would be taken from the maps."""


class Rect(NamedTuple):
    """A part of the page."""

    left: float
    bottom: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def top(self) -> float:
        return self.bottom + self.height


class Page:
    """A figure with a headline, and on paper a caption. Its picture calls `open_body` once, and draws in that room."""

    def __init__(self, shape: Shape, title: str, caption: str) -> None:
        self.is_slide = shape == Shape.SLIDE
        if self.is_slide:
            self.figure = Figure(figsize=(SLIDE_WIDTH, SLIDE_HEIGHT))
            self.body_width = SLIDE_WIDTH - 2 * MARGIN
            self.headline = fitted(title, self.body_width, _SLIDE_HEADLINE_HEIGHT, _SLIDE_HEADLINE_POINTS, "bold")
            self._caption = TextBlock((), points=0)
        else:
            self.figure = Figure(figsize=(PAPER_WIDTH, PAPER_WIDTH))
            self.body_width = PAPER_WIDTH - 2 * MARGIN
            self.headline = wrapped(title, self.body_width, 14, "bold")
            self._caption = wrapped(caption, self.body_width, 9)

    @property
    def head_height(self) -> float:
        """The room above the body, which the headline takes."""
        if not self.headline.lines:
            return MARGIN
        return MARGIN + self.headline.height + _HEADLINE_GAP

    @property
    def text(self) -> str:
        """All that is written on it."""
        return " ".join(text.get_text() for text in self.figure.findobj(Text))

    def open_body(self, paper_height: float = 0) -> Rect:
        """Write the headline and the caption, and give the room between them. On paper it is as tall as asked for."""
        bottom = MARGIN
        height = SLIDE_HEIGHT - self.head_height - MARGIN
        if not self.is_slide:
            if self._caption.lines:
                bottom += self._caption.height + MARGIN
            height = paper_height
            self.figure.set_figheight(bottom + height + self.head_height)
        self.headline.write(self.figure, MARGIN, self.figure.get_figheight() - MARGIN)
        self._caption.write(self.figure, MARGIN, MARGIN + self._caption.height)
        return Rect(MARGIN, bottom, self.body_width, height)

    def shares(self, rect: Rect) -> tuple[float, float, float, float]:
        """Give a rectangle in shares of the page's width and height, as matplotlib takes it."""
        width, height = self.figure.get_size_inches()
        return rect.left / width, rect.bottom / height, rect.width / width, rect.height / height

    def add_axes(self, rect: Rect) -> Axes:
        return self.figure.add_axes(self.shares(rect))

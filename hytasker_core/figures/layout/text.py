"""Measure text, and wrap or shrink it to fit. Lengths are in inches, and the sizes of letters in points."""

import math
import re
import unicodedata
from typing import NamedTuple

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from hytasker_core.base.text import printable
from hytasker_core.figures.palette import PRINT_INK

POINTS_PER_INCH = 72
LINE_SPACING = 1.22
"""The distance between lines, as a multiple of the size of the letters."""
_BASELINE = 0.95
"""How far a line's letters stand below its top, as a multiple of their size."""
_SHRINK_FACTOR = 0.94
_NO_BREAK_BEFORE = "、。，．：；！？）」』"  # noqa: RUF001
_LEFT_TO_RIGHT_MARK = "\u200e"
_RIGHT_TO_LEFT_MARK = "\u200f"
_RIGHT_TO_LEFT_LETTERS = r"[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]+"
_RIGHT_TO_LEFT_PHRASE = re.compile(rf"{_RIGHT_TO_LEFT_LETTERS}(\W*{_RIGHT_TO_LEFT_LETTERS}| ?\d+([.,]\d+)*)*")
"""Matches a name in Hebrew, Arabic or the like, or such a currency, with any number that belongs to it."""


class TextBlock(NamedTuple):
    """Lines of text in one size."""

    lines: tuple[str, ...]
    points: float
    weight: str = "normal"

    @property
    def width(self) -> float:
        return max((text_width(line, self.points, self.weight) for line in self.lines), default=0)

    @property
    def height(self) -> float:
        return len(self.lines) * self.points * LINE_SPACING / POINTS_PER_INCH

    def write(self, figure: Figure, x: float, top: float, align: str = "left", colour: str = PRINT_INK) -> None:
        """Write it on a figure, at a position in inches from the lower left corner."""
        for number, line in enumerate(self.lines):
            baseline = top - (number * LINE_SPACING + _BASELINE) * self.points / POINTS_PER_INCH
            text = figure.text(x, baseline, line, size=self.points, weight=self.weight, ha=align, color=colour)
            text.set_transform(figure.dpi_scale_trans)


def text_width(line: str, points: float, weight: str = "normal") -> float:
    """Measure one line in the fonts that are in force."""
    if not line:
        return 0
    font = FontProperties(size=points, weight=weight)
    width_points, _, _ = text_to_path.get_text_width_height_descent(line, font, ismath=False)
    return width_points / POINTS_PER_INCH


def wrapped(text: str, width: float, points: float, weight: str = "normal") -> TextBlock:
    """Break text into lines no wider than `width`. A word is broken only if it is wider than a line."""
    lines = []
    rest = printable(text)
    while rest:
        end = _line_end(rest, _letters_that_fit(rest, width, points, weight))
        lines.append(rest[:end].rstrip())
        rest = rest[end:].lstrip()
    return TextBlock(_with_direction(lines), points, weight)


def fitted(text: str, width: float, height: float, points: float, weight: str = "normal") -> TextBlock:
    """Wrap text in the largest letters, up to `points`, with which it fits a box."""
    area_at_full_size = text_width(printable(text), points, weight) * points * LINE_SPACING / POINTS_PER_INCH
    if area_at_full_size > width * height:
        points *= math.sqrt(width * height / area_at_full_size)  # No larger size can fit, so none is tried.
    block = wrapped(text, width, points, weight)
    while block.height > height:
        block = wrapped(text, width, block.points * _SHRINK_FACTOR, weight)
    return block


def _with_direction(lines: list[str]) -> tuple[str, ...]:
    """Mark the lines of a text in mixed scripts with the direction of most of its letters.

    Otherwise an English line that begins with an Arabic name would run backwards, as would the numbers after the name.
    """
    directions = [unicodedata.bidirectional(letter) for line in lines for letter in line]
    leftward_count = directions.count("R") + directions.count("AL")
    if not leftward_count:
        return tuple(lines)
    if leftward_count > directions.count("L"):
        return tuple(_RIGHT_TO_LEFT_MARK + line for line in lines)
    closed_phrase = rf"\g<0>{_LEFT_TO_RIGHT_MARK}"
    return tuple(_LEFT_TO_RIGHT_MARK + _RIGHT_TO_LEFT_PHRASE.sub(closed_phrase, line) for line in lines)


def _letters_that_fit(text: str, width: float, points: float, weight: str) -> int:
    """Find by bisection how much of a text fits on a line. That is at least one letter."""
    fitting = 1
    most = min(len(text), int(5 * width * POINTS_PER_INCH / points))  # Few letters are under a fifth of their size.
    if text_width(text[:most], points, weight) <= width:
        return max(most, 1)
    while fitting < most:
        middle = (fitting + most + 1) // 2
        if text_width(text[:middle], points, weight) <= width:
            fitting = middle
        else:
            most = middle - 1
    return fitting


def _line_end(text: str, most: int) -> int:
    """Give the last position up to `most` where a line may end."""
    if most >= len(text):
        return len(text)
    for end in range(most, 0, -1):
        # Chinese and Japanese have no spaces, and break between any two letters.
        is_wide = unicodedata.east_asian_width(text[end]) == "W" and not "가" <= text[end] <= "힣"
        if text[end] == " " or (is_wide and text[end] not in _NO_BREAK_BEFORE):
            return end
    # An accent or a vowel sign stays with its letter.
    while most > 1 and unicodedata.category(text[most]).startswith("M"):
        most -= 1
    return most

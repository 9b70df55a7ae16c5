"""A legend that fits the room that it is given. Lengths are in inches, and the sizes of letters in points."""

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.figure import Figure

from hytasker_core.figures.layout.text import POINTS_PER_INCH, TextBlock, wrapped

# These three are multiples of the size of the letters.
_KEY_GAP = 0.4
_COLUMN_GAP = 1.2
_ROW_GAP = 0.2
_SHRINK_FACTOR = 0.92
_SMALLEST_POINTS = 2


class FittedLegend:
    """A legend in columns. Its labels wrap if they would be too wide, and its letters shrink if it were too tall."""

    def __init__(
        self,
        keys: Sequence[tuple[str, Any]],
        width: float,
        max_height: float,
        points: float,
        *,
        key_length: float = 1.1,
        is_tall: bool = False,
    ) -> None:
        """`keys` has each label with its artist, and `key_length` is a multiple of the size of the letters.

        It has as few rows as fit, or with `is_tall` as few columns.
        """
        self._keys = keys
        self._key_length = key_length
        self._column_count = 1
        self.points = points
        self.height = 0.0
        while keys and not self._arrange(width, max_height, is_tall) and self.points > _SMALLEST_POINTS:
            self.points *= _SHRINK_FACTOR

    def _arrange(self, width: float, max_height: float, is_tall: bool) -> bool:
        """Choose the columns for the present size of the letters, and say whether any fit."""
        em = self.points / POINTS_PER_INCH
        key_width = (self._key_length + _KEY_GAP) * em
        self._labels = [wrapped(label, width - key_width, self.points) for label, _ in self._keys]
        widths = np.array([key_width + label.width + _COLUMN_GAP * em for label in self._labels])
        heights = np.array([max(label.height, em) + _ROW_GAP * em for label in self._labels])
        count = len(self._labels)
        for column_count in sorted({math.ceil(count / rows) for rows in range(1, count + 1)}, reverse=not is_tall):
            columns = np.array_split(np.arange(count), column_count)  # As matplotlib fills them.
            self._column_count = column_count
            self.height = max(heights[column].sum() for column in columns) - _ROW_GAP * em
            total_width = sum(widths[column].max() for column in columns) - _COLUMN_GAP * em
            if total_width <= width and self.height <= max_height:
                return True
        return False

    def draw(
        self, figure: Figure, x: float, y: float, anchor: Literal["center", "upper center", "center left"]
    ) -> None:
        """Draw it with its `anchor` at a position from the figure's lower left corner."""
        if not self._keys:
            return
        figure.legend(
            [artist for _, artist in self._keys],
            [_label_text(label) for label in self._labels],
            loc=anchor,
            bbox_to_anchor=(x, y),
            bbox_transform=figure.dpi_scale_trans,
            ncols=self._column_count,
            frameon=False,
            fontsize=self.points,
            markerscale=min(self.points / 10.5, 1.15),
            borderpad=0,
            borderaxespad=0,
            handlelength=self._key_length,
            handletextpad=_KEY_GAP,
            columnspacing=_COLUMN_GAP,
            labelspacing=_ROW_GAP,
        ).set_in_layout(False)


def _label_text(label: TextBlock) -> str:
    return legend_label("\n".join(label.lines))


def legend_label(text: str) -> str:
    """Put a zero-width space before a label that begins with an underscore, which matplotlib would leave out."""
    if text.startswith("_"):
        return f"\u200b{text}"
    return text

"""The headings of a figure's maps: each map's title and its score, in letters of one size for all.

A scene says what one map shows. Lengths are in inches, and the sizes of letters in points.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase

from matplotlib.figure import Figure

from hytasker_core.figures.layout.text import TextBlock, wrapped
from hytasker_core.figures.scenes.scene import Scene

_PAPER_POINTS = 11
_SLIDE_POINTS = (14, 13, 12, 11.5, 11, 10.5)
"""The sizes that read well from the back of a room, from the largest down."""
_WRAPPED_SLIDE_POINTS = 12.0
_SMALLEST_POINTS = 2
_SHRINK_FACTOR = 0.96
_SCORE_GAP = 0.12
"""The least room between a title and a score on one line."""
_SIDE_GAP = 0.04
_GAP_BELOW = 0.02


@dataclass(frozen=True)
class Headings:
    """A title and a score for each map."""

    titles: list[TextBlock]
    scores: list[TextBlock]
    is_one_line: bool = False
    """Whether the score stands to the right of the title, and not under it."""

    @property
    def height(self) -> float:
        title_height = max(title.height for title in self.titles)
        score_height = max(score.height for score in self.scores)
        if self.is_one_line:
            return max(title_height, score_height) + _GAP_BELOW
        return title_height + score_height + _GAP_BELOW

    @property
    def is_wrapped(self) -> bool:
        return any(len(block.lines) > 1 for block in (*self.titles, *self.scores))

    def write(self, figure: Figure, number: int, left: float, map_top: float) -> None:
        """Write the heading of the map with this number, above that map's upper left corner."""
        title = self.titles[number]
        score = self.scores[number]
        bottom = map_top + _GAP_BELOW
        if self.is_one_line:
            title.write(figure, left, bottom + title.height)
            score.write(figure, left + title.width + _SCORE_GAP, bottom + score.height)
            return
        score_top = bottom + max(block.height for block in self.scores)
        title.write(figure, left, score_top + title.height)
        score.write(figure, left, score_top)


def paper_headings(scenes: Sequence[Scene], width: float) -> Headings:
    """Wrap the headings to a width. Several maps get letters, by which a text can refer to them."""
    titles = [scene.title for scene in scenes]
    if len(scenes) > 1:
        titles = [f"({ascii_lowercase[number % 26]}) {title}" for number, title in enumerate(titles)]
    return _stacked(titles, scenes, width, _PAPER_POINTS)


def slide_headings(scenes: Sequence[Scene], width: float, max_height: float) -> Headings:
    """Fit the headings in a box, in the largest letters. One line is better than two, since it leaves more map."""
    titles = [scene.title for scene in scenes]
    large = [_stacked(titles, scenes, width, points) for points in _SLIDE_POINTS]
    on_one_line = [replace(headings, is_one_line=True) for headings in large if _fits_a_line(headings, width)]
    on_two_lines = [headings for headings in large if not headings.is_wrapped]
    for headings in (*on_one_line, *on_two_lines):
        if headings.height <= max_height:
            return headings
    points = _WRAPPED_SLIDE_POINTS
    while True:
        headings = _stacked(titles, scenes, width, points)
        headings = replace(headings, is_one_line=_fits_a_line(headings, width))
        if headings.height <= max_height or points < _SMALLEST_POINTS:
            return headings
        points *= _SHRINK_FACTOR


def _stacked(titles: Sequence[str], scenes: Sequence[Scene], width: float, points: float) -> Headings:
    return Headings(
        titles=[wrapped(title, width - _SIDE_GAP, points, "bold") for title in titles],
        scores=[wrapped(scene.subtitle, width - _SIDE_GAP, points) for scene in scenes],
    )


def _fits_a_line(headings: Headings, width: float) -> bool:
    if headings.is_wrapped:
        return False
    pairs = zip(headings.titles, headings.scores, strict=True)
    return all(title.width + _SCORE_GAP + score.width <= width - _SIDE_GAP for title, score in pairs)

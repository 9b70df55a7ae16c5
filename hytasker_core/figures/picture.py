"""A picture: maps or a chart that can be saved, with its headline and its settings. It is drawn only when saved."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING

from hytasker_core.figures.fonts import use_fonts_for
from hytasker_core.figures.layout.sizes import Shape

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from hytasker_core.figures.layout.page import Page


__all__ = ["ChartPicture", "Picture", "Shape", "made_up_label"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Picture(ABC):
    """Maps or a chart, which can be drawn in either shape. `dataclasses.replace` gives it another title."""

    title: str = ""
    """The headline."""
    caption: str = ""
    """The settings: small print on paper, and the notes in a deck. An empty caption gives a bare figure."""

    @abstractmethod
    def draw_on(self, page: "Page") -> None:
        """Draw all but the title and the caption, which the page has."""

    @property
    def alt_text(self) -> str:
        """What it shows, for those who cannot see it."""
        return self.title

    @property
    def key(self) -> str:
        """How to read it. This follows the caption."""
        return ""

    @property
    def notes(self) -> str:
        """The caption and the key, or nothing if there is no caption."""
        if not self.caption:
            return ""
        return f"{self.caption} {self.key}".strip()

    @property
    def words(self) -> str:
        """Its text, as far as that is known without drawing it."""
        return f"{self.title} {self.notes} {self.alt_text}"

    def page(self, shape: Shape) -> "Page":
        """Draw it on a new page. Call this and save the page's figure within `printing.print_style()`."""
        from hytasker_core.figures.layout.page import Page  # Matplotlib is slow to import.

        def draw() -> Page:
            page = Page(shape, self.title, self.notes)
            self.draw_on(page)
            return page

        use_fonts_for(self.words)
        page = draw()
        if use_fonts_for(page.text):
            return draw()  # It wrote more than its `words`, and measured that without the right fonts.
        return page

    def figure(self, shape: Shape = Shape.PAPER) -> "Figure":
        """Give the matplotlib figure of `page(shape)`. Its `axes` are the panels, in order."""
        return self.page(shape).figure


@dataclass(frozen=True, kw_only=True, eq=False)
class ChartPicture(Picture):
    """A chart on one panel, or on several side by side.

    A subclass only has to `draw`. The page sets the sizes of the letters, and makes one legend of all that has a label.
    """

    label: str = ""
    """A few words that stay on it in every shape, such as that its people are made up."""

    @abstractmethod
    def draw(self, panels: list["Axes"]) -> None:
        """Draw the chart on these axes, of which there are `panel_count`."""

    @property
    def words(self) -> str:
        return f"{super().words} {self.label}"

    @property
    def panel_count(self) -> int:
        return 1

    @property
    def slide_key(self) -> str:
        """What a slide must say of how to read it, since a slide has no caption."""
        return ""

    @property
    def paper_inches(self) -> float:
        """The height of the panels on paper, with their titles and ticks."""
        return 3.3

    def draw_on(self, page: "Page") -> None:
        from hytasker_core.figures.layout.chart_page import draw_chart  # Matplotlib is slow to import.

        draw_chart(page, self.draw, self.panel_count, self.paper_inches, self.slide_key, self.label)


def made_up_label(has_made_up_people: bool) -> str:
    """Give the `label` of a chart of results, which says so if they rest on made-up people."""
    if has_made_up_people:
        return "Made-up people"
    return ""

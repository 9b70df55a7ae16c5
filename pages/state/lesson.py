"""Where a visitor is among the slides of the How it works page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from hytasker_core.services.lessons import Chapter, Slide


@dataclass(frozen=True)
class LessonPosition:
    """A chapter and a slide within it. An index would not do, since a change of the settings may change the slides."""

    chapter: Chapter | None = None
    offset: int = 0
    """The number of slides since the chapter's first."""

    @classmethod
    def at_index(cls, slides: Sequence[Slide], index: int) -> Self:
        """The position of one of these slides."""
        chapters = [slide.chapter for slide in slides]
        chapter = chapters[index]
        return cls(chapter, index - chapters.index(chapter))

    def index_in(self, slides: Sequence[Slide]) -> int:
        """The index of the nearest slide in the same chapter, or 0 if these slides lack the chapter."""
        chapters = [slide.chapter for slide in slides]
        if self.chapter not in chapters:
            return 0
        last_offset = chapters.count(self.chapter) - 1
        return chapters.index(self.chapter) + min(self.offset, last_offset)

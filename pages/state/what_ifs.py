"""A visitor's what-ifs: scenarios that are kept under a name. A `Setup` holds all that was chosen about one."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from hytasker_core.reports.what_if_names import unused_name
from hytasker_core.services.what_ifs import MAX_SIDE_BY_SIDE, Setup, WhatIf, tidy_name
from pages.state.lists import Lists


@dataclass
class Shelf:
    """What-ifs that can be compared, each with a name of its own. The others are set against the first."""

    what_ifs: list[WhatIf] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [what_if.name for what_if in self.what_ifs]

    def add(self, what_if: WhatIf) -> None:
        """Keep one more what-if. It gets a number if its name is taken."""
        name = unused_name(what_if.name, self.names)
        self.what_ifs.append(replace(what_if, name=name))
        self.set_shown(name, what_if.is_shown)

    def rename(self, name: str, typed_name: str) -> None:
        """Give a what-if another name. A blank one changes nothing."""
        if new_name := tidy_name(typed_name):
            other_names = [other for other in self.names if other != name]
            self._change(name, name=unused_name(new_name, other_names))

    def remove(self, name: str) -> None:
        self.what_ifs = [what_if for what_if in self.what_ifs if what_if.name != name]

    def put_first(self, name: str) -> None:
        """Make a what-if the one that the others are set against."""
        self.what_ifs.sort(key=lambda what_if: what_if.name != name)
        self.set_shown(name, True)

    def set_shown(self, name: str, is_shown: bool) -> None:
        """Put a what-if among those side by side, or take it out. If they are full, the oldest but the first leaves."""
        self._change(name, is_shown=is_shown)
        shown = [what_if.name for what_if in self.what_ifs if what_if.is_shown]
        if len(shown) > MAX_SIDE_BY_SIDE:
            self._change(next(other for other in shown[1:] if other != name), is_shown=False)

    def _change(self, old_name: str, /, **values: Any) -> None:
        if old_name in self.names:  # A click may come late, for a what-if that is gone.
            index = self.names.index(old_name)
            self.what_ifs[index] = replace(self.what_ifs[index], **values)


@dataclass
class Requests:
    """What the visitor has asked for since the page last ran.

    It is carried out after all widgets' callbacks, which could else undo it with the values that they still show.
    """

    keeps: bool = False
    """Whether to keep the present scenario."""
    brings_back: Setup | None = None
    flips: int = 0


@dataclass
class FunderChoices:
    """The state of the dialog that makes a page for a funder."""

    is_open: bool = False
    title: str = ""
    """Blank for the usual title."""
    about: str = ""
    """The organizer's own words on who they are and what they measure."""
    asked_for: str = ""
    """The name of the what-if that the page is to propose."""


@dataclass
class WhatIfState:
    """The kept what-ifs, and what the pages remember about the scenarios that they last showed."""

    with_calls: Shelf = field(default_factory=Shelf)
    without_calls: Shelf = field(default_factory=Shelf)
    held_lists: dict[str, Lists] = field(default_factory=dict)
    """The visitor's own lists that what-ifs were kept with, by digest. A link holds only the digests."""
    ever_kept: set[Setup] = field(default_factory=set)
    """Those that were removed too, so that going back in the browser does not revive them."""
    in_address: tuple[WhatIf, ...] = ()
    """The what-ifs as they were last written into the browser's address."""
    requests: Requests = field(default_factory=Requests)
    funder: FunderChoices = field(default_factory=FunderChoices)
    last_shown: Setup | None = None
    """The scenario as a page last showed it."""
    last_left: Setup | None = None
    """The scenario that was showing when a what-if was last brought back. A flip returns to it."""
    last_planned: Setup | None = None
    """The scenario with calls that the Plan page last showed a plan for."""
    last_compared: Setup | None = None
    """The scenario that the Compare page last played."""

    @property
    def kept(self) -> tuple[WhatIf, ...]:
        return *self.with_calls.what_ifs, *self.without_calls.what_ifs

    def shelf(self, *, has_calls: bool) -> Shelf:
        if has_calls:
            return self.with_calls
        return self.without_calls

    def add(self, what_if: WhatIf) -> None:
        self.shelf(has_calls=what_if.setup.has_calls).add(what_if)
        self.ever_kept.add(what_if.setup)

    def add_from_link(self, what_ifs: Iterable[WhatIf]) -> None:
        """Keep those of a link's what-ifs that are new to this visitor."""
        known = set(self.ever_kept)
        for what_if in what_ifs:
            if what_if.setup not in known:
                self.add(what_if)

    def remove(self, what_if: WhatIf) -> None:
        """Forget a what-if, and any lists that only it was kept with."""
        self.shelf(has_calls=what_if.setup.has_calls).remove(what_if.name)
        self.last_left = None
        wanted = {other.setup.lists_digest for other in self.kept}
        self.held_lists = {digest: lists for digest, lists in self.held_lists.items() if digest in wanted}

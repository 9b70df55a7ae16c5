"""A visitor's what-ifs: scenarios that are kept under a name. A `Setup` holds all that was chosen about one."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from hytasker_core.geo.places import Towers
from hytasker_core.reports.what_if_names import unused_name
from hytasker_core.services.what_ifs import MAX_SIDE_BY_SIDE, Setup, WhatIf, tidy_name
from pages.state.lists import Lists


@dataclass
class Shelf:
    """What-ifs that can be compared, each with a setup and a name of its own. The others are set against the first."""

    what_ifs: list[WhatIf] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [what_if.name for what_if in self.what_ifs]

    def add(self, what_if: WhatIf) -> None:
        """Keep one more what-if. It gets a number if its name is taken."""
        self.what_ifs.append(replace(what_if, name=unused_name(what_if.name, self.names)))
        self.set_shown(what_if.setup, what_if.is_shown)

    def rename(self, setup: Setup, typed_name: str) -> None:
        """Give a what-if another name. A blank one changes nothing."""
        if new_name := tidy_name(typed_name):
            other_names = [other.name for other in self.what_ifs if other.setup != setup]
            self._change(setup, name=unused_name(new_name, other_names))

    def remove(self, setup: Setup) -> None:
        self.what_ifs = [what_if for what_if in self.what_ifs if what_if.setup != setup]

    def put_first(self, setup: Setup) -> None:
        """Make a what-if the one that the others are set against."""
        self.what_ifs.sort(key=lambda what_if: what_if.setup != setup)
        self.set_shown(setup, True)

    def set_shown(self, setup: Setup, is_shown: bool) -> None:
        """Put a what-if among those side by side, or take it out. If they are full, the oldest but the first leaves."""
        self._change(setup, is_shown=is_shown)
        shown = [what_if.setup for what_if in self.what_ifs if what_if.is_shown]
        if len(shown) > MAX_SIDE_BY_SIDE:
            self._change(next(other for other in shown[1:] if other != setup), is_shown=False)

    def _change(self, setup: Setup, **values: Any) -> None:
        for index, what_if in enumerate(self.what_ifs):
            if what_if.setup == setup:
                self.what_ifs[index] = replace(what_if, **values)


@dataclass(frozen=True)
class HeldLists:
    """The lists that a what-if was kept with, and the towers of the data that they were read against."""

    lists: Lists
    towers: Towers

    def fit(self, towers: Towers) -> bool:
        """Whether every tower that the lists name is among these too, and in the same place."""
        return towers.agrees_with(self.towers, self.lists.user_lists.named_towers)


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
    held_lists: dict[str, HeldLists] = field(default_factory=dict)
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
    """The what-if that was last left, or whatever a what-if last replaced. A flip returns to it."""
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
        for what_if in what_ifs:
            if what_if.setup not in self.ever_kept:
                self.add(what_if)

    def remove(self, setup: Setup) -> None:
        """Forget a what-if, and any lists that only it was kept with."""
        self.shelf(has_calls=setup.has_calls).remove(setup)
        wanted = {"", *(other.setup.lists_digest for other in self.kept)}
        if self.last_left and (self.last_left == setup or self.last_left.lists_digest not in wanted):
            self.last_left = None
        self.held_lists = {digest: lists for digest, lists in self.held_lists.items() if digest in wanted}

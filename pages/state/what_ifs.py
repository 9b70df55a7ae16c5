"""A visitor's what-ifs: scenarios that are kept under a name. A `Setup` holds all that was chosen about one."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from hytasker_core.reports.what_if_names import unused_name
from hytasker_core.services.what_ifs import MAX_SIDE_BY_SIDE, Setup, WhatIf, tidy_name
from pages.state.lists import Lists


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


@dataclass
class WhatIfState:
    """The kept what-ifs, known by their names. Those with calls and those without are never shown together."""

    kept: tuple[WhatIf, ...] = ()
    held_lists: dict[str, Lists] = field(default_factory=dict)
    """The visitor's own lists that what-ifs were kept with, by digest. A link holds only the digests."""
    requests: Requests = field(default_factory=Requests)
    last_shown: Setup | None = None
    """The scenario as the page last showed it."""
    last_left: Setup | None = None
    """The scenario that was showing when a what-if was last brought back. A flip returns to it."""
    ever_kept: set[Setup] = field(default_factory=set)
    """Those that were removed too, so that going back in the browser does not revive them."""
    in_address: tuple[WhatIf, ...] = ()
    """The what-ifs as they were last written into the browser's address."""
    last_planned: Setup | None = None
    """The scenario with calls that the Plan page last showed a plan for."""
    last_compared: Setup | None = None
    """The scenario that the Compare page last played."""
    funder: FunderChoices = field(default_factory=FunderChoices)

    def of_kind(self, *, has_calls: bool) -> list[WhatIf]:
        """The what-ifs with calls, or those without, in order. The others are set against the first."""
        return [what_if for what_if in self.kept if what_if.setup.has_calls == has_calls]

    @property
    def names(self) -> list[str]:
        return [what_if.name for what_if in self.kept]

    def add(self, what_if: WhatIf) -> None:
        """Keep one more what-if. It gets a number if its name is taken."""
        what_if = replace(what_if, name=unused_name(what_if.name, self.names))
        self.kept += (what_if,)
        self.ever_kept.add(what_if.setup)
        self.set_shown(what_if.name, what_if.is_shown)

    def add_from_link(self, what_ifs: Iterable[WhatIf]) -> None:
        """Keep those of a link's what-ifs that are new to this visitor."""
        known = set(self.ever_kept)
        for what_if in what_ifs:
            if what_if.setup not in known:
                self.add(what_if)

    def rename(self, name: str, typed_name: str) -> None:
        """Give a what-if another name. A blank one changes nothing."""
        if new_name := tidy_name(typed_name):
            other_names = [other for other in self.names if other != name]
            self._change(name, name=unused_name(new_name, other_names))

    def remove(self, name: str) -> None:
        """Forget a what-if, and any lists that only it was kept with."""
        self.kept = tuple(what_if for what_if in self.kept if what_if.name != name)
        self.last_left = None
        wanted = {what_if.setup.lists_digest for what_if in self.kept}
        self.held_lists = {digest: lists for digest, lists in self.held_lists.items() if digest in wanted}

    def put_first(self, name: str) -> None:
        """Make a what-if the one that the others are set against."""
        self.kept = tuple(sorted(self.kept, key=lambda what_if: what_if.name != name))
        self.set_shown(name, True)

    def set_shown(self, name: str, is_shown: bool) -> None:
        """Put a what-if among those side by side, or take it out. If they are full, the oldest but the first leaves."""
        self._change(name, is_shown=is_shown)
        for has_calls in (True, False):
            shown = [what_if.name for what_if in self.of_kind(has_calls=has_calls) if what_if.is_shown]
            if len(shown) > MAX_SIDE_BY_SIDE:
                self._change(next(other for other in shown[1:] if other != name), is_shown=False)

    def _change(self, old_name: str, /, **values: object) -> None:
        kept = list(self.kept)
        if old_name in self.names:  # A click may come late, for a what-if that is gone.
            index = self.names.index(old_name)
            kept[index] = replace(kept[index], **values)  # type: ignore[arg-type]
        self.kept = tuple(kept)

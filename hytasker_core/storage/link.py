"""Links: settings and view as the query of an address. Only what differs from the defaults is written."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Choice, Switch
from hytasker_core.base.text import shortened
from hytasker_core.campaign.settings import DEFAULTS, FIELDS, Settings, as_plain
from hytasker_core.loading.sample import Sample
from hytasker_core.methods import METHODS, MOST_OWN, PAPER_METHODS

FORMAT = 2
"""Format 2 adds the sample. A link to Abidjan is still written in format 1, which more releases can open."""
LAYERS = ("opportunistic", "participatory", "recruits", "routes")


@dataclass(frozen=True)
class View:
    """What the Compare page shows. The defaults are part of the link format."""

    methods: tuple[str, ...] = (*PAPER_METHODS, "hytasker-plus")
    maps: tuple[str, ...] = PAPER_METHODS
    layers: tuple[str, ...] = ()
    difference: tuple[str, ...] = ()
    basemap: bool = True
    present: bool = False
    ceiling: bool = False


@dataclass(frozen=True)
class Link:
    settings: Settings = DEFAULTS
    view: View = View()
    files: str = ""
    """The names of the uploaded files that the result rests on. The link does not hold their content."""
    fingerprint: str = ""
    sample: Sample = Sample.ABIDJAN


OPENING = Link(Settings(budget=100), View(layers=("routes",)), sample=Sample.TOWN)
"""What the bare address shows, with the budget that `short_budget` gives.

It may change between releases, so no link is ever written as the bare address.
"""


def as_query(link: Link) -> dict[str, str]:
    values, defaults = _flat(link), _flat(Link())
    query = {name: text for name, text in values.items() if text != defaults[name]}
    return {"v": str(FORMAT if "sample" in query else 1), **query}


def opening_with(own: Sequence[str]) -> Link:
    """A host's own methods are what its visitors came to see, so they stand beside the paper's HyTasker."""
    view = replace(OPENING.view, methods=(*OPENING.view.methods, *own[:MOST_OWN]), maps=("hytasker", *own[:3]))
    return replace(OPENING, view=view) if own else OPENING


def read_query(query: Mapping[str, str], own_methods: Sequence[str] = ()) -> Link:
    """Words that are not ours, such as those that mail programs add, are ignored."""
    if not query.keys() & {"v", *_flat(Link())}:
        return opening_with(own_methods)
    if query.get("v", "1") not in map(str, range(1, FORMAT + 1)):
        raise HyTaskerError(
            f'This link is in format "{shortened(query["v"])}", and this HyTasker reads format {FORMAT}. '
            "Upgrade HyTasker to open it."
        )
    view: dict[str, Any] = {}
    for name in (field.name for field in fields(View) if field.name in query):
        if isinstance(getattr(View, name), bool):
            view[name] = Switch(f'"{name}"', "").read(query[name])
        else:
            view[name] = _choices(name, query[name], LAYERS if name == "layers" else [*METHODS, *own_methods])
    settings = Settings(**{name: kind.read(query[name]) for name, kind in FIELDS.items() if name in query})
    sample = Sample(Choice('"sample"', "", tuple(Sample)).read(query.get("sample", Link.sample)))
    return Link(settings, View(**view), query.get("files", ""), query.get("fingerprint", ""), sample)


def _flat(link: Link) -> dict[str, str]:
    uploads = {"files": link.files, "fingerprint": link.fingerprint}
    values = {"sample": link.sample, **as_plain(link.settings), **vars(link.view), **uploads}
    return {name: _text(value) for name, value in values.items()}


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(value) or "none"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _choices(name: str, text: str, allowed: Sequence[str]) -> tuple[str, ...]:
    words = [] if text in ("", "none") else text.split(",")
    if unknown := [word for word in words if word not in allowed]:
        own = " For a method of your own, start the app with its --method-file." * (name != "layers")
        raise HyTaskerError(f'"{name}" cannot hold "{shortened(unknown[0])}". Choose from {", ".join(allowed)}.{own}')
    return tuple(dict.fromkeys(words))

"""Links: settings, view and experiment as the query of an address. Only what differs from the defaults is written."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Choice, Switch
from hytasker_core.base.text import shortened
from hytasker_core.experiments.choice import EXPERIMENTS, MAP, SweepChoice
from hytasker_core.experiments.examples import OPENING_EXAMPLE
from hytasker_core.experiments.sweep import REPEATS, SWEEPABLE
from hytasker_core.methods.table import METHODS, MOST_USER_METHODS, PAPER_METHODS
from hytasker_core.model.settings import DEFAULTS, FIELDS, Settings, as_plain
from hytasker_core.storage.view import EXAMPLE_LAYERS, Layer, View
from hytasker_core.synthetic.samples import Sample

FORMAT = 3
_SWEEP = "sweep_"
"""Before the names of an experiment's options, which have namesakes in the view."""
_MOST_OPENING_MAPS = 4


@dataclass(frozen=True)
class Link:
    settings: Settings = DEFAULTS
    view: View = field(default_factory=View)
    files: str = ""
    """The names of the uploaded files that the result rests on. The link does not hold their content."""
    fingerprint: str = ""
    sample: Sample = Sample.ABIDJAN
    sweep: SweepChoice = field(default_factory=SweepChoice)


OPENING = Link(OPENING_EXAMPLE.settings, View(layers=EXAMPLE_LAYERS), sample=OPENING_EXAMPLE.sample)
"""What the bare address shows. It may change between releases, so no link is ever written as the bare address."""


def as_query(link: Link) -> dict[str, str]:
    values = _flat(link)
    defaults = _flat(Link(sweep=SweepChoice.of(link.sweep.experiment))) | {"experiment": MAP}
    return {"v": str(FORMAT), **{name: text for name, text in values.items() if text != defaults[name]}}


def opening_with(own: Sequence[str]) -> Link:
    """A host's own methods are what its visitors came to see, so they stand beside the paper's HyTasker."""
    if not own:
        return OPENING
    methods = ("hytasker", *own[:MOST_USER_METHODS])
    return replace(OPENING, view=replace(OPENING.view, methods=methods, unmapped=methods[_MOST_OPENING_MAPS:]))


def is_a_link(query: Mapping[str, str]) -> bool:
    """Words that are not ours, such as those that mail programs add, do not make one."""
    return bool(query.keys() & {"v", "maps", *_flat(Link())})


def read_query(query: Mapping[str, str], own_methods: Sequence[str] = ()) -> Link:
    if not is_a_link(query):
        return opening_with(own_methods)
    if query.get("v", "1") not in map(str, range(1, FORMAT + 1)):
        raise HyTaskerError(
            f'This link is in format "{shortened(query["v"])}", and this HyTasker reads format {FORMAT}. '
            "Upgrade HyTasker to open it."
        )
    methods = [*METHODS, *own_methods]
    if int(query.get("v", 1)) < FORMAT:
        query = _upgraded(query, methods)
    settings = Settings(**{name: kind.read(query[name]) for name, kind in FIELDS.items() if name in query})
    sample = Sample(Choice('"sample"', "", tuple(Sample)).read(query.get("sample", Link.sample)))
    view = _view(query, methods)
    return Link(settings, view, query.get("files", ""), query.get("fingerprint", ""), sample, _sweep(query, methods))


def _upgraded(query: Mapping[str, str], offered: Sequence[str]) -> dict[str, str]:
    """Formats 1 and 2 list the methods with a map, always show empty towers, and open on the sweep of the budget.

    They also played HyTasker+ unasked. It now plays only if the link names it somewhere.
    """
    maps = _choices("maps", query.get("maps", _text(PAPER_METHODS)), offered)
    named = {*maps, *_choices("difference", query.get("difference", ""), offered)}
    usual = (*PAPER_METHODS, "hytasker-plus") if "hytasker-plus" in named else PAPER_METHODS
    methods = _choices("methods", query.get("methods", _text(usual)), offered)
    unmapped = tuple(method for method in methods if method not in maps)
    layers = (*_choices("layers", query.get("layers", ""), tuple(Layer)), Layer.TOWERS)
    changed = {"methods": _text(methods), "unmapped": _text(unmapped), "layers": _text(layers)}
    return {"experiment": "budget", **query, **changed}


def _view(query: Mapping[str, str], methods: Sequence[str]) -> View:
    view: dict[str, Any] = {}
    for name in (one.name for one in fields(View) if one.name in query):
        if isinstance(getattr(View, name), bool):
            view[name] = Switch(f'"{name}"', "").read(query[name])
        else:
            view[name] = _choices(name, query[name], tuple(Layer) if name == "layers" else methods)
    return View(**view)


def _sweep(query: Mapping[str, str], methods: Sequence[str]) -> SweepChoice:
    """Values are taken as typed. The page says what is wrong with them, where they can be mended."""
    experiment = Choice('"experiment"', "", tuple(EXPERIMENTS)).read(query.get("experiment", MAP))
    options: dict[str, Any] = {}
    for name in (one.name for one in fields(SweepChoice)):
        word = _SWEEP + name
        if word not in query or name == "experiment":
            continue
        match name:
            case "setting" | "by":
                options[name] = Choice(f'"{word}"', "", SWEEPABLE).read(query[word])
            case "methods":
                options[name] = _choices(word, query[word], methods)
            case "repeats":
                options[name] = REPEATS.read(query[word])
            case "roll_days" | "ceiling":
                options[name] = Switch(f'"{word}"', "").read(query[word])
            case _:
                options[name] = None if query[word] == _text(None) else query[word]
    return replace(SweepChoice.of(experiment), **options)


def _flat(link: Link) -> dict[str, str]:
    uploads = {"files": link.files, "fingerprint": link.fingerprint}
    options = {_SWEEP + name: value for name, value in vars(link.sweep).items() if name != "experiment"}
    sweep = {"experiment": link.sweep.experiment, **options}
    values = {"sample": link.sample, **as_plain(link.settings), **vars(link.view), **sweep, **uploads}
    return {name: _text(value) for name, value in values.items()}


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(value) or "none"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _choices(name: str, text: str, allowed: Sequence[str]) -> tuple[str, ...]:
    words = [] if text in ("", "none") else text.split(",")
    if unknown := [word for word in words if word not in allowed]:
        own = " For a method of your own, start the app with its file." * (name != "layers")
        raise HyTaskerError(f'"{name}" cannot hold "{shortened(unknown[0])}". Choose from {", ".join(allowed)}.{own}')
    return tuple(dict.fromkeys(words))

"""Tasks, people and routes as marks on a map."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from hytasker_core.base.text import counted, listed
from hytasker_core.figures import palette
from hytasker_core.figures.palette import Symbol
from hytasker_core.figures.scenes.scene import Line, Mark, Scene, tooltip
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route
from hytasker_core.model.shift import NOWHERE
from hytasker_core.model.user_lists import NO_LISTS, Terms, UserLists

_AMONG_ROUTES = 0.72


def task_scene(
    campaign: Campaign,
    tasks: Sequence[tuple[Symbol, str]],
    legend: Sequence[Symbol],
    *,
    under: Sequence[Mark] = (),
    routes: Sequence[Route] = (),
    title: str = "",
    subtitle: str = "",
    user_lists: UserLists = NO_LISTS,
    with_empty_towers: bool = True,
) -> Scene:
    """Draw each task with its symbol, and tell its story on hover. Symbols at a place follow the legend's order."""
    at_place: dict[int, list[int]] = defaultdict(list)
    for task, place in enumerate(campaign.tasks.place):
        at_place[int(place)].append(task)
    marks = []
    for place, here in sorted(at_place.items(), key=lambda pair: len(pair[1])):  # The fullest keep their places.
        counts = Counter(tasks[task][0] for task in here)
        stories = [
            f"{campaign.tasks.label(task)}{terms_text(campaign.tasks.terms[task])}: {tasks[task][1]}" for task in here
        ]
        tower, count = campaign.tower_id(campaign.tasks.tower[here[0]]), counted(len(here), "task")
        heading = (
            f"Tower {tower}: {count}" if place < len(campaign.towers) else count + f" near tower {tower}" * bool(tower)
        )
        symbols = tuple((symbol, counts[symbol]) for symbol in legend if counts[symbol])
        marks.append(Mark(place, symbols, tooltip(heading, stories)))
    start = palette.ROUTE_START if campaign.has_calls else replace(palette.ROUTE_START, size=0.9)
    walked = [route for route in routes if route.length_cm]
    lines = tuple(_line(campaign, route, user_lists) for route in walked)
    starts = [
        Mark(
            int(campaign.participatory.start[route.worker]),
            ((replace(start, colour=line.symbol.colour), 1),),
            line.tooltip,
        )
        for route, line in zip(walked, lines, strict=True)
    ]
    ends = [
        Mark(int(end), ((replace(palette.ROUTE_END, colour=line.symbol.colour), 1),), line.tooltip)
        for route, line in zip(walked, lines, strict=True)
        if (end := campaign.participatory.end[route.worker])
        not in (NOWHERE, campaign.participatory.start[route.worker])
    ]
    dotted_towers = len(campaign.towers) if with_empty_towers else 0
    return Scene(
        campaign.places,
        (*under, *starts, *ends, *marks),
        lines,
        (*legend, *[palette.TOWER] * bool(dotted_towers), *dict.fromkeys(mark.symbols[0][0] for mark in under))
        + ((palette.ROUTE, start, *[palette.ROUTE_END] * bool(ends)) if lines else ()),
        title,
        subtitle,
        campaign.tasks.site_places,
        scenery=campaign.scenery,
        has_made_up_people=campaign.has_made_up_people,
        towers=dotted_towers,
        symbol_size=1 if campaign.has_calls else _AMONG_ROUTES,
    )


def terms_text(terms: Terms) -> str:
    words = [] if terms.worth is None else [f"worth {terms.worth:,.10g}"]
    words += [] if terms.minutes is None else [f"{terms.minutes:g} min"]
    words += [f"{word} {clock:%H:%M}" for word, clock in (("from", terms.opens), ("until", terms.closes)) if clock]
    return f" ({', '.join(words)})" if words else ""


def ring_mark(place: int, label: str) -> Mark:
    """A ring that picks out one place."""
    return Mark(place, ((replace(palette.CHOSEN, label=label), 1),), scale=1.5)


def recruit_marks(campaign: Campaign, recruits: Sequence[int]) -> list[Mark]:
    workers = campaign.opportunistic
    symbol = palette.RECRUIT
    groups = _by_place([workers.ids[worker] for worker in recruits], workers.home[list(recruits)])
    return [
        Mark(place, ((symbol, len(names)),), _people(campaign, symbol, place, names), lift=0.85)
        for place, names in groups.items()
    ]


def _by_place(ids: Sequence[str], places: Iterable[int]) -> dict[int, list[str]]:
    groups = defaultdict(list)
    for name, place in zip(ids, places, strict=True):
        if place >= 0:
            groups[int(place)].append(name)
    return groups


def _people(campaign: Campaign, symbol: Symbol, place: int, names: list[str]) -> tuple[str, ...]:
    where = f"Tower {tower}" if (tower := campaign.tower_id(place)) else "Their own start"
    return where, f"{symbol.label}: {listed(names)}"


def _line(campaign: Campaign, route: Route, user_lists: UserLists) -> Line:
    workers = campaign.participatory
    points = campaign.line(route.worker, route.tasks)
    facts = f"{counted(len(route.tasks), 'task')}, {route.km:.2f} km, {campaign.money(route.pay_cents)}"
    # Long routes cross and touch, so they need telling apart.
    colour = palette.ROUTE_COLOURS[route.worker % len(palette.ROUTE_COLOURS)]
    symbol = (
        palette.ROUTE if campaign.has_calls and campaign.has_short_routes else replace(palette.ROUTE, colour=colour)
    )
    return Line(points, symbol, (f"Route of {user_lists.label(workers.ids[route.worker])}", facts))

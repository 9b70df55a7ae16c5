"""Tasks, people and routes as marks on a map."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from hytasker_core.base.arrays import Ints
from hytasker_core.base.text import counted, listed
from hytasker_core.campaign.campaign import Campaign
from hytasker_core.campaign.decisions import Route
from hytasker_core.figures import palette
from hytasker_core.figures.palette import Symbol
from hytasker_core.figures.scene import Line, Mark, Scene, tooltip

_CROWD = 12


def task_scene(
    campaign: Campaign,
    tasks: Sequence[tuple[Symbol, str]],
    legend: Sequence[Symbol],
    *,
    under: Sequence[Mark] = (),
    routes: Sequence[Route] = (),
    title: str = "",
    subtitle: str = "",
) -> Scene:
    """Draw each task with its symbol, and tell its story on hover. Symbols at a tower follow the legend's order."""
    at_tower: dict[int, list[int]] = defaultdict(list)
    for task, tower in enumerate(campaign.tasks.tower):
        at_tower[int(tower)].append(task)
    marks = []
    for tower, here in sorted(at_tower.items(), key=lambda pair: len(pair[1])):  # Counts go on top.
        counts = Counter(tasks[task][0] for task in here)
        stories = [f"{campaign.tasks.label(task)}: {tasks[task][1]}" for task in here]
        heading = f"Tower {campaign.towers.ids[tower]}: {counted(len(here), 'task')}"
        symbols = tuple((symbol, counts[symbol]) for symbol in legend if counts[symbol])
        marks.append(Mark(tower, symbols, tooltip(heading, stories)))
    lines = tuple(_line(campaign, route) for route in routes if route.length_cm)
    starts = [Mark(line.towers[0], ((palette.ROUTE_START, 1),), line.tooltip, lift=-0.01) for line in lines]
    return Scene(
        campaign.towers,
        (*under, *starts, *marks),
        lines,
        (*legend, palette.TOWER, *dict.fromkeys(mark.symbols[0][0] for mark in under))
        + ((palette.ROUTE, palette.ROUTE_START) if lines else ()),
        title,
        subtitle,
        campaign.tasks.site_towers,
    )


def candidate_marks(campaign: Campaign, symbol: Symbol, ids: Sequence[str], towers: Ints) -> list[Mark]:
    """Rings around the towers where candidates mostly are, wider where there are more."""
    groups = _by_tower(ids, towers)
    most = max([_CROWD, *map(len, groups.values())])
    return [
        Mark(tower, ((symbol, 1),), _people(campaign, symbol, tower, names), 0.8 + 1.6 * (len(names) / most) ** 0.5)
        for tower, names in groups.items()
    ]


def recruit_marks(campaign: Campaign, recruits: Sequence[int]) -> list[Mark]:
    workers, symbol = campaign.opportunistic, palette.RECRUIT
    groups = _by_tower([workers.ids[worker] for worker in recruits], workers.home[list(recruits)])
    return [
        Mark(tower, ((symbol, len(names)),), _people(campaign, symbol, tower, names), lift=0.85)
        for tower, names in groups.items()
    ]


def _by_tower(ids: Sequence[str], towers: Iterable[int]) -> dict[int, list[str]]:
    groups = defaultdict(list)
    for name, tower in zip(ids, towers, strict=True):
        if tower >= 0:
            groups[int(tower)].append(name)
    return groups


def _people(campaign: Campaign, symbol: Symbol, tower: int, names: list[str]) -> tuple[str, ...]:
    return f"Tower {campaign.towers.ids[tower]}", f"{symbol.label}: {listed(names)}"


def _line(campaign: Campaign, route: Route) -> Line:
    workers = campaign.participatory
    towers = (int(workers.start[route.worker]), *map(int, campaign.tasks.tower[list(route.tasks)]))
    facts = f"{counted(len(route.tasks), 'task')}, {route.km:.2f} km, {campaign.money(route.pay_cents)}"
    return Line(towers, palette.ROUTE, (f"Route of {workers.ids[route.worker]}", facts))

"""The comparison maps: who did which task, and where two methods differ."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from hytasker_core.base.text import counted
from hytasker_core.experiments.crowds import Crowd
from hytasker_core.figures import palette
from hytasker_core.figures.palette import STATUS_SYMBOLS, Symbol
from hytasker_core.figures.scenes.marks import recruit_marks, ring_mark, task_scene
from hytasker_core.figures.scenes.patches import shading, task_areas
from hytasker_core.figures.scenes.scene import Scene, joint_legend
from hytasker_core.geo.travel import Distance
from hytasker_core.methods.table import label_of, title_of
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.outcome import Outcome, Status
from hytasker_core.reports.caption import caption
from hytasker_core.reports.causes import where_recruits_worked
from hytasker_core.reports.outcomes import story, worth_text
from hytasker_core.simulation.comparison import PlayedComparison
from hytasker_core.storage.view import Layer

_FIRST_IN_LEGEND = (*STATUS_SYMBOLS.values(), palette.PEOPLE_TO_RECRUIT, palette.PEOPLE_TO_SEND, palette.HIRED_RECRUIT)
_LEGEND_ORDER = {symbol: rank for rank, symbol in enumerate(_FIRST_IN_LEGEND)}
_RECRUIT_LIFT = 0.7
_ON_SHADING = 0.88
_ON_AREAS = 0.6
"""The size of symbols where the areas' colours tell the result."""


def comparison_scenes(
    comparison: PlayedComparison, methods: Iterable[str], layers: Collection[str] = (), chosen_place: int | None = None
) -> list[Scene]:
    outcomes = [comparison.outcomes[method] for method in methods if method in comparison.outcomes]
    scenes = [outcome_scene(comparison.campaign, outcome, layers, chosen_place) for outcome in outcomes]
    scenes = [_with_ground(*pair, comparison, layers) for pair in zip(scenes, outcomes, strict=True)]
    # The panels differ in what they show, and their one legend should still keep like things together.
    legend = sorted(joint_legend(scenes), key=lambda symbol: _LEGEND_ORDER.get(symbol, len(_LEGEND_ORDER)))
    return [replace(scene, legend=tuple(legend)) for scene in scenes]


def usual_layers(campaign: Campaign) -> tuple[str, ...]:
    """Of the figures that commands and the library make, unless they are told otherwise."""
    if campaign.travel.distance is Distance.STREETS:
        return Layer.TOWERS, Layer.ROUTES
    return (Layer.TOWERS,)


def claim_about_shading(comparison: PlayedComparison, layers: Collection[str]) -> str:
    """Whether the claim of the paper's figure holds. Empty unless the maps shade the people to send, as that does."""
    if Layer.PEOPLE_TO_SEND in layers and Layer.AREAS not in layers:
        return where_recruits_worked(comparison)
    return ""


def figure_caption(comparison: PlayedComparison, claim: str) -> str:
    return f"{claim} {caption(comparison)}".strip()


def outcome_scene(
    campaign: Campaign, outcome: Outcome, layers: Collection[str] = (), chosen_place: int | None = None
) -> Scene:
    under = []
    if Layer.RECRUITS in layers:
        # With no count, which would pass for one of tasks.
        marks = recruit_marks(campaign, outcome.recruits)
        under = [replace(mark, symbols=((palette.HIRED_RECRUIT, 1),), lift=_RECRUIT_LIFT) for mark in marks]
    if chosen_place is not None:
        under.append(ring_mark(chosen_place, "Clicked"))
    score = f"{outcome.completed:,} of {counted(len(outcome.tasks), 'task')}"
    score += worth_text(campaign, outcome.worth(campaign.tasks))
    return task_scene(
        campaign,
        [(STATUS_SYMBOLS[task.status], story(task)) for task in outcome.tasks],
        list(STATUS_SYMBOLS.values()),
        under=under,
        routes=outcome.dispatch.routes if Layer.ROUTES in layers else (),
        title=title_of(outcome.method),
        subtitle=f"{score}, {campaign.money_roughly(outcome.spent_cents)}",
        with_empty_towers=Layer.TOWERS in layers,
    )


def _with_ground(scene: Scene, outcome: Outcome, comparison: PlayedComparison, layers: Collection[str]) -> Scene:
    """Tint the towers' areas, or else shade where the people are whom this method can hire."""
    campaign = comparison.campaign
    if Layer.AREAS in layers:
        return replace(scene, patches=task_areas(campaign, outcome.tasks), symbol_size=_ON_AREAS)
    to_recruit = None
    to_send = None
    legend = scene.legend
    if Layer.PEOPLE_TO_RECRUIT in layers and outcome.method != "par":
        to_recruit = Crowd.to_recruit(campaign)
        legend += (palette.PEOPLE_TO_RECRUIT,)
    if Layer.PEOPLE_TO_SEND in layers and outcome.method != "opp":
        to_send = Crowd.to_send(campaign, comparison.accepts)
        legend += (palette.PEOPLE_TO_SEND,)
    size = _ON_SHADING if {Layer.PEOPLE_TO_RECRUIT, Layer.PEOPLE_TO_SEND} & {*layers} else scene.symbol_size
    return replace(scene, patches=shading(to_recruit, to_send), legend=legend, symbol_size=size)


def difference_scene(comparison: PlayedComparison, first: str, second: str) -> Scene:
    """Show the tasks that only one of two methods completed."""
    a, b = label_of(first), label_of(second)
    symbols = {
        (True, False): Symbol(f"Only {a}", "triangle", palette.GREEN, digits="#FFFFFF"),
        (False, True): Symbol(f"Only {b}", "diamond", palette.PURPLE, digits="#000000"),
        (True, True): Symbol("Both", "circle", palette.GREY, size=0.5),
        (False, False): Symbol("Neither", "cross", palette.GREY, size=0.6),
    }
    tasks = [
        (
            symbols[one.status is not Status.UNDONE, other.status is not Status.UNDONE],
            f"with {a}, {story(one)}; with {b}, {story(other)}",
        )
        for one, other in zip(comparison.outcomes[first].tasks, comparison.outcomes[second].tasks, strict=True)
    ]
    only_a, only_b = (sum(symbol is symbols[key] for symbol, _ in tasks) for key in ((True, False), (False, True)))
    subtitle = f"{counted(only_a, 'task')} only by {a}, {only_b:,} only by {b}"
    legend = list(symbols.values())
    return task_scene(
        comparison.campaign, tasks, legend, title="Difference", subtitle=subtitle, with_empty_towers=False
    )

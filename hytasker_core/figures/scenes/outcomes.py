"""The comparison maps: who did which task, and where two methods differ."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from hytasker_core.base.text import counted
from hytasker_core.campaign.campaign import Campaign
from hytasker_core.city.travel import Distance
from hytasker_core.figures import palette
from hytasker_core.figures.palette import STATUS_SYMBOLS, Symbol
from hytasker_core.figures.scenes.marks import candidate_marks, recruit_marks, task_scene
from hytasker_core.figures.scenes.scene import Mark, Scene
from hytasker_core.methods import gist_of, label_of
from hytasker_core.play.comparison import PlayedComparison
from hytasker_core.play.outcome import Outcome, Status
from hytasker_core.sheets.outcomes import story, worth_text

STREET_LAYERS = ("routes",)
"""Worth seeing where distances follow streets."""


def comparison_scenes(
    comparison: PlayedComparison, methods: Iterable[str], layers: Collection[str] = ()
) -> list[Scene]:
    outcomes = [comparison.outcomes[method] for method in methods if method in comparison.outcomes]
    return [outcome_scene(comparison.campaign, outcome, layers) for outcome in outcomes]


def usual_layers(campaign: Campaign) -> tuple[str, ...]:
    return STREET_LAYERS if campaign.travel.distance is Distance.STREETS else ()


def outcome_scene(campaign: Campaign, outcome: Outcome, layers: Collection[str] = ()) -> Scene:
    passing, sent = campaign.opportunistic, campaign.participatory
    under: list[Mark] = []
    if "opportunistic" in layers:
        under += candidate_marks(campaign, palette.OPPORTUNISTIC_CANDIDATES, passing.ids, passing.home)
    if "participatory" in layers:
        under += candidate_marks(campaign, palette.PARTICIPATORY_CANDIDATES, sent.ids, sent.start)
    if "recruits" in layers:
        under += recruit_marks(campaign, outcome.recruits)
    score = f"{outcome.completed:,} of {counted(len(outcome.tasks), 'task')}"
    score += worth_text(campaign, outcome.worth(campaign.tasks))
    scene = task_scene(
        campaign,
        [(STATUS_SYMBOLS[task.status], story(task)) for task in outcome.tasks],
        list(STATUS_SYMBOLS.values()),
        under=under,
        routes=outcome.dispatch.routes if "routes" in layers else (),
        title=label_of(outcome.method),
        subtitle=f"{score}, {campaign.money(outcome.spent_cents)}",
    )
    return replace(scene, gist=gist_of(outcome.method))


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
    return task_scene(comparison.campaign, tasks, list(symbols.values()), title="Difference", subtitle=subtitle)

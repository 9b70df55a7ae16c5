"""Save a result's figure to a file. It is the figure that a notebook shows for that result."""

from hytasker_core.api.arguments import File, path_of
from hytasker_core.api.days import DayResult
from hytasker_core.api.notices import entry_point
from hytasker_core.api.plans import PlanResult
from hytasker_core.api.sweeps import SweepResult
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.output import write_files
from hytasker_core.figures.export import PRINT_FORMATS, format_of, map_file
from hytasker_core.figures.scenes.outcomes import comparison_scenes, default_layers
from hytasker_core.figures.scenes.plan import day_scene, plan_scene
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.reports.caption import caption
from hytasker_core.reports.plan import plan_caption
from hytasker_core.services.comparisons import PlayedComparison


@entry_point
def save_figure(comparison: PlayedComparison | SweepResult | PlanResult | DayResult, path: File) -> None:
    """Write the maps of a comparison, a plan or a day, or the charts of a sweep.

    Parameters
    ----------
    comparison
        What `compare`, `sweep`, `plan` or `dispatch_day` gives.
    path
        The file to write. Its ending chooses the format: .png, .svg or .pdf, and for maps also interactive .html.

    Examples
    --------
    >>> save_figure(compare(sample_city(), methods=["opp"]), "maps.svg")
    """
    target = path_of(path, "the file")
    if isinstance(comparison, SweepResult):
        content = comparison._outcome.figure(format_of(target, PRINT_FORMATS))
    else:
        scenes, caption_text = _scenes_and_caption(comparison)
        content = map_file(scenes, caption_text, format_of(target))
    write_files({target: content})


def _scenes_and_caption(result: object) -> tuple[list[Scene], str]:
    """A `Scene` for each of a result's maps, and the caption that they share. A `Scene` says what a map shows."""
    if isinstance(result, PlayedComparison):
        return comparison_scenes(result, result.outcomes, default_layers(result.campaign)), caption(result)
    if isinstance(result, PlanResult):
        return [plan_scene(result._plan)], plan_caption(result._plan)
    if isinstance(result, DayResult):
        day = result._step.day
        return [day_scene(day)], plan_caption(day.plan)
    raise HyTaskerError(f"A {type(result).__name__} has no figure. Give a comparison, a sweep, a plan or a day.")

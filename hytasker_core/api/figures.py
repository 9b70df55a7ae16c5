"""What a notebook shows, as a file."""

from hytasker_core.api.arguments import File, path_of
from hytasker_core.api.days import DayResult
from hytasker_core.api.plans import PlanResult
from hytasker_core.api.sweeps import SweepResult
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.output import write_files
from hytasker_core.figures.export import PRINT_FORMATS, format_of, map_file
from hytasker_core.figures.scenes.outcomes import comparison_scenes, usual_layers
from hytasker_core.figures.scenes.plan import day_scene, plan_scene
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.reports.caption import caption
from hytasker_core.reports.plan import plan_caption
from hytasker_core.simulation.comparison import PlayedComparison


def save_figure(comparison: PlayedComparison | SweepResult | PlanResult | DayResult, path: File) -> None:
    """Write the maps of a comparison, a plan or a day, or a sweep's charts, as .png, .svg, .pdf or (maps) .html."""
    target = path_of(path, "the file")
    if isinstance(comparison, SweepResult):
        write_files({target: comparison._gaps_figure(format_of(target, PRINT_FORMATS))})
    else:
        write_files({target: map_file(*_maps(comparison), format_of(target))})


def _maps(result: object) -> tuple[list[Scene], str]:
    if isinstance(result, PlayedComparison):
        return comparison_scenes(result, result.outcomes, usual_layers(result.campaign)), caption(result)
    if isinstance(result, PlanResult):
        return [plan_scene(result._plan)], plan_caption(result._plan)
    if isinstance(result, DayResult):
        return [day_scene(result._reply.day)], plan_caption(result._reply.day.plan)
    raise HyTaskerError(f"A {type(result).__name__} has no figure. Give a comparison, a sweep, a plan or a day.")

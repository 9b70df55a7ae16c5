"""`hytasker run`: play several methods through one simulated campaign, and print how they compare."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Choice
from hytasker_core.base.output import write_files
from hytasker_core.base.progress import Progress
from hytasker_core.cli.data_flags import add_data_flags, dataset_from
from hytasker_core.cli.example_flag import add_example_flag, apply_example
from hytasker_core.cli.figure_flags import add_figure_flags, figure_file, figure_format
from hytasker_core.cli.list_flags import add_list_flags, lists_from
from hytasker_core.cli.methods_flag import add_methods_flags, methods_from
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.printing import print_notes
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.cli.setting_flags import add_setting_flags, settings_from
from hytasker_core.figures.charts.comparison import bars_picture
from hytasker_core.figures.charts.splits import splits_picture
from hytasker_core.figures.export import MAP_FORMATS, MapPicture
from hytasker_core.figures.picture import Picture
from hytasker_core.figures.scenes.outcomes import claim_about_shading, comparison_scenes, default_layers, figure_caption
from hytasker_core.reports.caption import caption, limit_notes, street_effect
from hytasker_core.reports.causes import causes, hybrid_gap_note
from hytasker_core.reports.headline import headline
from hytasker_core.reports.made_up import made_up_warning_for
from hytasker_core.reports.outcomes import forecast_and_proof_notes, method_table, verdict
from hytasker_core.services.comparisons import EXAMPLE_LAYERS, Layer, PlayedComparison, Trial, is_the_example, run_file
from hytasker_core.services.lessons import split_curve
from hytasker_core.services.methods import sees_test_day, title_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags to its parser."""
    add_example_flag(parser)
    add_methods_flags(parser)
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the run file")
    add_figure_flags(parser, "the maps", MAP_FORMATS)
    parser.add_argument("--layers", help=f"what the maps show beside the tasks: none, or some of {', '.join(Layer)}")
    parser.add_argument("--ceiling", action="store_true", help="prove the most that any method could complete")
    add_setting_flags(parser)
    add_list_flags(parser)
    add_data_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    """Compare the methods, write the files that were asked for, and print the result."""
    check_named_files(arguments)
    example = apply_example(arguments)
    settings = settings_from(arguments)
    methods = methods_from(arguments)
    file_format = figure_format(arguments, MAP_FORMATS)
    layers = _stated_layers(arguments)
    with progress_line() as progress:
        dataset = dataset_from(arguments, progress)
        trial = Trial(dataset, settings, lists_from(arguments, dataset))
        comparison = trial.compare(methods, progress, with_ceiling=arguments.ceiling)
        charts = []
        if file_format == "pptx":
            charts = _charts(trial, comparison, progress)

    files = {}
    if arguments.json:
        files[arguments.json] = run_file(comparison)
    if file_format:
        maps = _maps(comparison, layers, is_example=bool(example))
        files[arguments.figure] = figure_file(arguments, file_format, maps, *charts)
    write_files(files)

    if example is None:
        _print_comparison(comparison, verdict(comparison))
        return
    _print_comparison(comparison, headline(comparison))
    # Other flags may have changed the scenario, and then the example's explanation may not hold.
    if is_the_example(trial, arguments.example):
        print(f"\n{example.title}: {example.cause}")


def _stated_layers(arguments: argparse.Namespace) -> Sequence[str] | None:
    """The map layers that --layers names, or None if that flag was not given."""
    if arguments.layers is None:
        return None
    if not arguments.figure:
        raise HyTaskerError("--layers is for the maps. Name their file with --figure.")
    layer_field = Choice("--layers", "", ("none", *Layer))
    return [layer_field.read(word) for word in arguments.layers.replace(",", " ").split()]


def _maps(comparison: PlayedComparison, layers: Sequence[str] | None, *, is_example: bool) -> MapPicture:
    """A map for each method. A teaching example has other default layers."""
    if layers is None and is_example:
        layers = EXAMPLE_LAYERS
    if layers is None:
        layers = default_layers(comparison.campaign)
    return MapPicture(
        scenes=comparison_scenes(comparison, comparison.outcomes, layers),
        title=headline(comparison),
        caption=figure_caption(comparison, claim_about_shading(comparison, layers)),
    )


def _charts(trial: Trial, comparison: PlayedComparison, progress: Progress) -> list[Picture]:
    """The slides that follow the maps in a deck: the bars, and HyTasker's splits of the budget if it has a choice."""
    charts = [bars_picture(comparison)]
    if "hytasker" in comparison.outcomes and (curve := split_curve(trial, progress)):
        charts.append(splits_picture(curve.campaign, curve.splits, curve.caption))
    return charts


def _print_comparison(comparison: PlayedComparison, finding: str) -> None:
    """Print the scenario, a row for each method, the main finding, and the reasons for it."""
    print_notes(comparison.campaign.notes)
    table = method_table(comparison).rename(index=_row_label).rename_axis(index=None, columns="method")
    print(caption(comparison), table.to_string(), sep="\n\n", end="\n\n")
    lines = [finding]
    lines += [f"{title_of(method)}: {cause}" for method, cause in causes(comparison).items()]
    lines += [hybrid_gap_note(comparison), *limit_notes(comparison)]
    lines += [street_effect(comparison), made_up_warning_for(comparison.campaign)]
    for outcome in comparison.outcomes.values():
        lines += forecast_and_proof_notes(comparison.campaign, outcome)
    print(*filter(None, lines), sep="\n")


def _row_label(method: str) -> str:
    """A method's id, marked if the method is shown the test day beforehand."""
    if sees_test_day(method):
        return f"{method} (peeks)"
    return method

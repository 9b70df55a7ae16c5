"""`hytasker run`: compare methods on one scenario."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Choice
from hytasker_core.base.output import write_files
from hytasker_core.cli.data_flags import add_data_flags, dataset_from
from hytasker_core.cli.example_flag import add_example_flag, apply_example
from hytasker_core.cli.list_flags import add_own_flags, own_inputs_from
from hytasker_core.cli.methods_flag import add_methods_flags, methods_from
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.cli.setting_flags import add_setting_flags, settings_from
from hytasker_core.experiments.examples import example_of
from hytasker_core.figures.export import format_of, map_file
from hytasker_core.figures.scenes.outcomes import claim_about_shading, comparison_scenes, figure_caption, usual_layers
from hytasker_core.methods.table import peeks, title_of
from hytasker_core.model.user_lists import NO_LISTS
from hytasker_core.reports.caption import caption, street_effect, what_limits
from hytasker_core.reports.causes import between_the_hybrids, causes
from hytasker_core.reports.headline import headline
from hytasker_core.reports.made_up import trust_in
from hytasker_core.reports.outcomes import beforehand_and_bounds, method_table, verdict
from hytasker_core.simulation.comparison import PlayedComparison, Trial
from hytasker_core.storage.run_file import run_file
from hytasker_core.storage.view import EXAMPLE_LAYERS, Layer
from hytasker_core.synthetic.samples import bundled


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_example_flag(parser)
    add_methods_flags(parser)
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the run file")
    parser.add_argument("--figure", type=Path, metavar="FILE", help="write the maps: .png, .svg, .pdf or .html")
    parser.add_argument("--layers", help=f"what the maps show beside the tasks: none, or some of {', '.join(Layer)}")
    parser.add_argument("--ceiling", action="store_true", help="prove the most that any method could complete")
    add_setting_flags(parser)
    add_own_flags(parser)
    add_data_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    check_named_files(arguments)
    example = apply_example(arguments)
    settings, methods = settings_from(arguments), methods_from(arguments)
    figure_format = format_of(arguments.figure) if arguments.figure else None
    layers = _stated_layers(arguments)
    with progress_line() as progress:
        dataset = dataset_from(arguments, progress)
        trial = Trial(dataset, settings, own_inputs_from(arguments, dataset))
        comparison = trial.compare(methods, progress, with_ceiling=arguments.ceiling)
    files = {arguments.json: run_file(comparison)} if arguments.json else {}
    if figure_format:
        if layers is None:
            layers = EXAMPLE_LAYERS if example else usual_layers(comparison.campaign)
        scenes = comparison_scenes(comparison, comparison.outcomes, layers)
        title = headline(comparison) if example else ""
        words = figure_caption(comparison, claim_about_shading(comparison, layers))
        files[arguments.figure] = map_file(scenes, words, figure_format, title)
    write_files(files)
    _print(comparison, headline(comparison) if example else verdict(comparison))
    # Other flags may have made it another scenario, of which the example's sentence need not be true.
    has_its_data = example and dataset is bundled(example.sample) and trial.user_lists == NO_LISTS
    if example and has_its_data and example_of(example.sample, settings) == arguments.example:
        print(f"\n{example.title}: {example.cause}")


def _stated_layers(arguments: argparse.Namespace) -> Sequence[str] | None:
    if arguments.layers is None:
        return None
    if not arguments.figure:
        raise HyTaskerError("--layers is for the maps. Name their file with --figure.")
    words = arguments.layers.replace(",", " ").split()
    return [Choice("--layers", "", ("none", *Layer)).read(word) for word in words]


def _print(comparison: PlayedComparison, result: str) -> None:
    for note in comparison.campaign.notes:
        print(f"Note: {note}", file=sys.stderr)
    table = method_table(comparison).rename(index=lambda method: method + " (peeks)" * peeks(method))
    print(caption(comparison), table.rename_axis(index=None, columns="method").to_string(), sep="\n\n", end="\n\n")
    why = [f"{title_of(method)}: {cause}" for method, cause in causes(comparison).items()]
    lines = [result, *why, between_the_hybrids(comparison)]
    lines += [*what_limits(comparison), street_effect(comparison), trust_in(comparison.campaign)]
    print(*filter(None, lines), sep="\n")
    for outcome in comparison.outcomes.values():
        for line in beforehand_and_bounds(comparison.campaign, outcome):
            print(line)

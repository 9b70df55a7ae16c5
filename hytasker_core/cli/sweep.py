"""`hytasker sweep`: play methods on many seeds, at each value of one setting or at each pair of values of two."""

import argparse
from pathlib import Path
from typing import Any

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.output import write_files
from hytasker_core.base.spreadsheets import as_safe_csv
from hytasker_core.cli.data_flags import add_data_flags, dataset_from
from hytasker_core.cli.example_flag import add_example_flag, apply_example
from hytasker_core.cli.figure_flags import add_figure_flags, figure_file, figure_format
from hytasker_core.cli.list_flags import add_list_flags, lists_from
from hytasker_core.cli.methods_flag import add_methods_flags, methods_from
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.cli.setting_flags import add_setting_flags, settings_from
from hytasker_core.figures.export import CHART_FORMATS
from hytasker_core.services.comparisons import Trial
from hytasker_core.services.methods import PAPER_METHODS
from hytasker_core.services.sweeps import (
    PRESETS,
    REPEATS,
    SWEEPABLE,
    Sweep,
    require_mixing_method,
    run_sweep,
    values_to_sweep,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags to its parser."""
    parser.add_argument(
        "what",
        metavar="WHAT",
        help=f"one of the paper's experiments ({', '.join(PRESETS)}) or, with --values, one of {', '.join(SWEEPABLE)}",
    )
    parser.add_argument("--values", help="with commas between them, such as 100,200 or 15:00,17:00")
    parser.add_argument("--by", metavar="SETTING", help="a second setting, for a map of when mixing pays")
    parser.add_argument("--by-values", help="its values (default: the paper's)")
    parser.add_argument("--repeats", default=5, help=f"{REPEATS.help} ({REPEATS.range}; default %(default)s)")
    parser.add_argument("--roll-days", action="store_true", help="give each repeat an earlier test day")
    parser.add_argument("--ceiling", action="store_true", help="add the most that any method could complete")
    add_example_flag(parser)
    add_methods_flags(parser)
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write every result")
    add_figure_flags(parser, "the chart", CHART_FORMATS)
    add_setting_flags(parser)
    add_list_flags(parser)
    add_data_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    """Run the sweep, write the files that were asked for, and print its findings."""
    check_named_files(arguments)
    apply_example(arguments)
    setting, default_methods = _setting_and_methods(arguments.what)
    values = values_to_sweep(setting, arguments.values or None)
    settings = settings_from(arguments)
    methods = methods_from(arguments, default_methods)
    repeats = REPEATS.read(arguments.repeats)
    file_format = figure_format(arguments, CHART_FORMATS)
    second_setting, second_values = _second_setting(arguments)
    if second_setting and file_format:
        # That figure shows what a mix gains over the pure methods.
        require_mixing_method([method.id for method in methods])

    with progress_line() as progress:
        dataset = dataset_from(arguments, progress)
        sweep = Sweep(
            base=Trial(dataset, settings, lists_from(arguments, dataset)),
            setting=setting,
            values=values,
            methods=methods,
            repeats=repeats,
            roll_days=arguments.roll_days,
            with_ceiling=arguments.ceiling,
            by=second_setting,
            by_values=second_values,
        )
        outcome = run_sweep(sweep, progress)

    files = {}
    if arguments.csv:
        files[arguments.csv] = as_safe_csv(outcome.table())
    if file_format:
        files[arguments.figure] = figure_file(arguments, file_format, outcome.picture())
    write_files(files)
    print(outcome.caption, *outcome.findings(), outcome.headline, sep="\n\n")


def _setting_and_methods(what: str) -> tuple[str, tuple[str, ...]]:
    """The setting to vary and the default methods, for the name of one of the paper's experiments or of a setting."""
    if preset := PRESETS.get(what):
        return preset.setting, preset.methods
    return what.replace("-", "_"), PAPER_METHODS


def _second_setting(arguments: argparse.Namespace) -> tuple[str | None, tuple[Any, ...]]:
    """The name and the values of the second setting to vary, if there is one."""
    if arguments.by:
        setting = arguments.by.replace("-", "_")
        return setting, values_to_sweep(setting, arguments.by_values or None, "by_values")
    if arguments.by_values:
        raise HyTaskerError("--by-values belong to no setting. Name it, as in --by gamma.")
    return None, ()

"""`hytasker sweep`: vary one setting over many seeds."""

import argparse
from pathlib import Path

from hytasker_core import sweep
from hytasker_core.base.output import write_files
from hytasker_core.base.spreadsheets import as_spreadsheet
from hytasker_core.cli.data_flags import add_data_flags, dataset_from
from hytasker_core.cli.methods_flag import add_methods_flags, methods_from
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.own_flags import add_own_flags, own_inputs_from
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.cli.setting_flags import add_setting_flags, settings_from
from hytasker_core.experiments.sweep import PRESETS, REPEATS, SWEEPABLE, Preset, paper_values, read_values
from hytasker_core.figures.export import PRINT_FORMATS, format_of
from hytasker_core.play.comparison import Trial
from hytasker_core.sheets import claims


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "what",
        metavar="WHAT",
        help=f"one of the paper's experiments ({', '.join(PRESETS)}) or, with --values, one of {', '.join(SWEEPABLE)}",
    )
    parser.add_argument("--values", help="with commas between them, such as 100,200 or 15:00,17:00")
    parser.add_argument("--repeats", default=5, help=f"{REPEATS.help} ({REPEATS.range}; default %(default)s)")
    parser.add_argument("--roll-days", action="store_true", help="give each repeat an earlier test day")
    parser.add_argument("--ceiling", action="store_true", help="add the most that any method could complete")
    add_methods_flags(parser)
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write every result")
    parser.add_argument("--figure", type=Path, metavar="FILE", help="write the charts: .png, .svg or .pdf")
    add_setting_flags(parser)
    add_own_flags(parser)
    add_data_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    check_named_files(arguments)
    preset = PRESETS.get(arguments.what) or Preset("", arguments.what.replace("-", "_"), "")
    values = read_values(preset.setting, arguments.values or paper_values(preset.setting))
    settings, methods = settings_from(arguments), methods_from(arguments, preset.methods)
    repeats = REPEATS.read(arguments.repeats)
    figure_format = format_of(arguments.figure, PRINT_FORMATS) if arguments.figure else None
    with progress_line() as progress:
        dataset = dataset_from(arguments, progress)
        swept = sweep(
            Trial(dataset, settings, own_inputs_from(arguments, dataset)),
            methods=methods,
            vary=preset.setting,
            values=values,
            repeats=repeats,
            roll_days=arguments.roll_days,
            ceiling=arguments.ceiling,
            progress=progress,
        )

    files = {arguments.csv: as_spreadsheet(swept.table())} if arguments.csv else {}
    if figure_format:
        files[arguments.figure] = swept._figure(figure_format)
    write_files(files)
    results = swept._results
    tables = [table for table in (claims.means_table(results), claims.pairs_table(results)) if not table.empty]
    texts = [table.rename_axis(columns=preset.setting).to_string() for table in tables]
    print(swept._caption, *texts, claims.tasks_claim(results), claims.time_claim(results), sep="\n\n")

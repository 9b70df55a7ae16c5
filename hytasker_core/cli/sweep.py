"""`hytasker sweep`: vary one setting, or two, over many seeds."""

import argparse
from pathlib import Path

from hytasker_core import sweep
from hytasker_core.api.sweeps import SweepResult
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.output import write_files
from hytasker_core.base.spreadsheets import as_spreadsheet
from hytasker_core.cli.data_flags import add_data_flags, dataset_from
from hytasker_core.cli.example_flag import add_example_flag, apply_example
from hytasker_core.cli.list_flags import add_own_flags, own_inputs_from
from hytasker_core.cli.methods_flag import add_methods_flags, methods_from
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.cli.setting_flags import add_setting_flags, settings_from
from hytasker_core.experiments.gain import GainMap, has_a_gain, require_a_gain
from hytasker_core.experiments.sweep import PRESETS, REPEATS, SWEEPABLE, Preset, paper_values, read_values
from hytasker_core.figures.export import PRINT_FORMATS, format_of
from hytasker_core.reports import claims
from hytasker_core.reports.effects import gains_table, sweep_headline
from hytasker_core.simulation.comparison import Trial


def add_arguments(parser: argparse.ArgumentParser) -> None:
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
    parser.add_argument("--figure", type=Path, metavar="FILE", help="write the charts: .png, .svg or .pdf")
    add_setting_flags(parser)
    add_own_flags(parser)
    add_data_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    check_named_files(arguments)
    apply_example(arguments)
    preset = PRESETS.get(arguments.what) or Preset("", arguments.what.replace("-", "_"), "")
    values = read_values(preset.setting, arguments.values or paper_values(preset.setting))
    settings, methods = settings_from(arguments), methods_from(arguments, preset.methods)
    repeats = REPEATS.read(arguments.repeats)
    figure_format = format_of(arguments.figure, PRINT_FORMATS) if arguments.figure else None
    by = arguments.by and arguments.by.replace("-", "_")
    if arguments.by_values and not by:
        raise HyTaskerError("--by-values belong to no setting. Name it, as in --by gamma.")
    by_values = read_values(by, arguments.by_values or paper_values(by, "by_values")) if by else None
    if by and figure_format:
        require_a_gain([method.id for method in methods])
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
            by=by or None,
            by_values=by_values,
        )

    files = {arguments.csv: as_spreadsheet(swept.table())} if arguments.csv else {}
    if figure_format:
        files[arguments.figure] = swept._figure(figure_format)
    write_files(files)
    findings = _two_way_findings(swept) if by else _findings(swept)
    print(swept._caption, *findings, sweep_headline(swept._sweep, swept._results), sep="\n\n")


def _findings(swept: SweepResult) -> list[str]:
    results = swept._results
    tables = [table for table in (claims.means_table(results), claims.pairs_table(results)) if not table.empty]
    texts = [table.rename_axis(columns=swept._sweep.setting).to_string() for table in tables]
    return [*texts, claims.tasks_claim(results), claims.time_claim(results)]


def _two_way_findings(swept: SweepResult) -> list[str]:
    chosen = swept._sweep
    results = swept._results
    texts = [claims.means_table(results).rename_axis([chosen.setting, chosen.by]).to_string()]
    if has_a_gain(set(results["method"])):
        gain_map = GainMap.of(chosen, results)
        title = (
            f"Tasks that {gain_map.gains[0].method} gains over the better of opp and par. In brackets: could be luck."
        )
        texts.append(f"{title}\n{gains_table(gain_map).to_string()}")
    return texts

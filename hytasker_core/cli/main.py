"""Read the command line, hand over to a subcommand, and turn errors into messages and exit statuses."""

import argparse
import importlib
import io
import sys
from collections.abc import Sequence

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.cli import serve
from hytasker_core.cli.wording import with_flags

# Each subcommand's module and summary. A module has add_arguments(parser) and run(arguments).
# Only the requested module is imported, so that no time goes on loading the other subcommands' libraries.
_SUBCOMMANDS = {
    "run": ("compare", "compare methods on one simulated campaign"),
    "import": ("import_data", "read tower and call files, report on them and write clean tables"),
    "streets": ("streets", "fetch a town's streets from OpenStreetMap"),
    "population": ("population", "make up towers and calls on a town's streets"),
    "sweep": ("sweep", "vary one setting or two over many seeds, as in the paper's experiments"),
    "plan": ("plan", "plan a real campaign, from calls or from your two lists alone"),
    "dispatch": ("dispatch", "hand out routes, take in results, and settle the pay"),
}


def build_parser(words: Sequence[str]) -> argparse.ArgumentParser:
    """Build the parser, with the flags of those subcommands that are among `words`."""
    parser = argparse.ArgumentParser(
        prog="hytasker",
        description="Plan a mobile crowd sensing campaign. With no command, start the dashboard.",
        allow_abbrev=False,
    )
    serve.add_arguments(parser)
    parser.set_defaults(run=serve.run)
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, (module_name, summary) in _SUBCOMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in words:
            module = importlib.import_module(f"hytasker_core.cli.{module_name}")
            module.add_arguments(subparser)
            subparser.set_defaults(run=module.run)
    return parser


def main(words: Sequence[str] | None = None) -> int:
    """Run the command line `words`, by default that of the process, and give the exit status."""
    if words is None:
        words = sys.argv[1:]
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Not every console can show every id.
    arguments = build_parser(words).parse_args(words)
    try:
        arguments.run(arguments)
    except HyTaskerError as error:
        print(f"hytasker: {with_flags(error.issue)}", file=sys.stderr)
        return 1
    except MemoryError:
        print("hytasker: Out of memory. Use a smaller area, or fewer tasks or workers.", file=sys.stderr)
        return 1
    except BrokenPipeError:
        return 1
    except KeyboardInterrupt:
        return 130  # As shells report an interrupt.
    return 0

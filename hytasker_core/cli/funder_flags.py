"""The flags of `hytasker plan` that write a page for a funder, with further options beside the plan itself."""

import argparse
import re
from pathlib import Path
from typing import Any

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.base.text import shortened
from hytasker_core.figures.export import format_of
from hytasker_core.model.settings import FIELDS
from hytasker_core.services.plans import UNUSED_SETTINGS, Planner
from hytasker_core.services.what_ifs import MAX_SIDE_BY_SIDE, Variation, proposal_for, variations_of

_MAX_WHAT_IFS = MAX_SIDE_BY_SIDE - 1
_EXAMPLE = '"Less money: budget=300, tasks=60"'
_WHAT_IF = re.compile(r"(?s)(?:(?P<name>[^=]*):)?(?P<changes>[^=:]+=.*)")
"""The name ends at the last colon before the first equals sign, since a time of day has a colon too."""


def add_funder_flags(parser: argparse.ArgumentParser) -> None:
    """Add --funder and --what-if to a parser."""
    parser.add_argument("--funder", type=Path, metavar="FILE", help="write a one-sheet page for a funder, as .html")
    summary = f"another option on that page, such as {_EXAMPLE}; up to {_MAX_WHAT_IFS}"
    parser.add_argument("--what-if", action="append", metavar="CHANGES", help=summary)


def variations_from(arguments: argparse.Namespace) -> list[Variation]:
    """Check the flags before any work is done, and give what each --what-if changes."""
    texts = arguments.what_if or []
    if arguments.funder:
        format_of(arguments.funder, ["html"])
    elif texts:
        raise HyTaskerError("--what-if is for the funder's page. Name its file with --funder.")
    if len(texts) > _MAX_WHAT_IFS:
        raise HyTaskerError(f"One sheet has room for {_MAX_WHAT_IFS} of --what-if, not {len(texts)}. Leave some out.")
    return [_read_variation(text) for text in texts]


def funder_file(planner: Planner, variations: list[Variation], percent: int, progress: Progress) -> bytes:
    """The page that asks for the planner's own plan, and gives the money for `percent` of the tasks."""
    from hytasker_core.figures.funder import FunderPage  # Slow to import.

    return FunderPage(proposal_for(variations_of(planner, variations), 0, progress, percent)).html()


def _read_variation(text: str) -> Variation:
    match = _WHAT_IF.fullmatch(text)
    if not match:
        raise HyTaskerError(f'--what-if "{shortened(text)}" changes no setting. Write it as {_EXAMPLE}.')
    changes = dict(_read_change(change.strip()) for change in match["changes"].split(","))
    return Variation(match["name"] or "", changes)


def _read_change(change: str) -> tuple[str, Any]:
    name, has_value, value = change.partition("=")
    name = name.strip().replace("-", "_")
    if not has_value or name not in FIELDS or name in UNUSED_SETTINGS:
        raise HyTaskerError(
            f'--what-if cannot change "{shortened(change)}". Name a setting and its value, as in {_EXAMPLE}, '
            "and write 1500 without a comma."
        )
    return name, FIELDS[name].read(value.strip())

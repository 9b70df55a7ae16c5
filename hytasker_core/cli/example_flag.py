"""The flag that starts a command from one of the teaching examples, each of which is a sample with settings."""

import argparse

from hytasker_core.model.settings import DEFAULTS, FIELDS
from hytasker_core.services.comparisons import EXAMPLES, Example


def add_example_flag(parser: argparse.ArgumentParser) -> None:
    """Add --example."""
    summary = "start from this example's sample and settings, which other flags then change"
    parser.add_argument("--example", choices=list(EXAMPLES), help=summary)


def apply_example(arguments: argparse.Namespace) -> Example | None:
    """Fill the unset flags in `arguments` from the chosen example, and return the example, or None if there is none.

    If the user names data, the example supplies only its settings.
    """
    if arguments.example is None:
        return None
    example = EXAMPLES[arguments.example]
    if not (arguments.sample or arguments.calls or arguments.streets):
        arguments.sample = example.sample
    for name in FIELDS:
        value = getattr(example.settings, name)
        if value != getattr(DEFAULTS, name) and getattr(arguments, name) is None:
            setattr(arguments, name, value)
    return example

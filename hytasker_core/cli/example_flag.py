"""The flag that starts a command from one of the examples."""

import argparse

from hytasker_core.experiments.examples import EXAMPLES, Example
from hytasker_core.model.settings import DEFAULTS, FIELDS


def add_example_flag(parser: argparse.ArgumentParser) -> None:
    summary = "start from this example's sample and settings, which other flags then change"
    parser.add_argument("--example", choices=list(EXAMPLES), help=summary)


def apply_example(arguments: argparse.Namespace) -> Example | None:
    """Fill in the flags that were not given, as the example has them. With data of one's own, that is its settings."""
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

"""The flags that name and read a dataset, shared by every command that takes one."""

import argparse

from hytasker_core.base.progress import Progress
from hytasker_core.city.dataset import Dataset
from hytasker_core.loading.load import load
from hytasker_core.loading.sample import sample_city


def add_data_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--calls", nargs="+", metavar="FILE", help="call files (default: the sample city)")
    parser.add_argument("--towers", metavar="FILE", help="tower table")


def dataset_from(arguments: argparse.Namespace, progress: Progress) -> Dataset:
    return load(arguments.calls, arguments.towers, progress=progress) if arguments.calls else sample_city()

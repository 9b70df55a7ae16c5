"""Read the sheets that commands write."""

import csv
from pathlib import Path


def rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))

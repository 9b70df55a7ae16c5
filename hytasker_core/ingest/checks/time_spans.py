"""The stretches of time that groups of calls cover. Different people's spans overlap; one person's files do not."""

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Ints

_OVERLAP_FACTOR = 1.3
"""Spans overlap if their lengths add up to more than this many times the time that they cover together."""


def time_spans(groups: Ints, seconds: Ints) -> tuple[Ints, Ints]:
    """The first and the last second of each group that has any call, given each call's group and time."""
    by_group = pd.Series(seconds).groupby(groups)
    return by_group.min().to_numpy(), by_group.max().to_numpy()


def spans_overlap(first: Ints, last: Ints) -> bool:
    """Whether stretches of time, each from its first to its last second, overlap substantially."""
    order = np.argsort(first)
    first = first[order]
    last = last[order]
    end_of_earlier = np.concatenate([first[:1], np.maximum.accumulate(last)[:-1]])
    covered = np.maximum(last - np.maximum(first, end_of_earlier), 0).sum()
    return bool((last - first).sum() > _OVERLAP_FACTOR * covered)

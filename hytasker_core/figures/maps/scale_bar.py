"""The length of a map's scale bar."""

import math


def scale_bar_length(room: float, tolerance: float = 1) -> float:
    """Give the greatest length up to `room` that is 1, 2 or 5 times a power of ten.

    A length that exceeds `room` by no more than the factor `tolerance` counts as fitting.
    """
    power_of_ten: float = 10 ** math.floor(math.log10(room))
    lengths = [digit * power_of_ten for digit in (1, 2, 5)]
    return max(length for length in lengths if length <= room * tolerance)

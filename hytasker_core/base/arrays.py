"""Names for the kinds of array that are passed around, and a quick look-up in long ones."""

from typing import Any, TypeAlias

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

Bools: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.signedinteger[Any]]


def by_row(values: NDArray[Any], codes: Ints) -> NDArray[Any]:
    """`values[codes]`, in a fraction of the time for millions of rows."""
    if values.dtype == bool:
        return values[codes] if values.any() else np.zeros(len(codes), bool)
    return pc.take(values, codes).to_numpy()

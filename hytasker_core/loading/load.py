"""Files in, a dataset out."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from hytasker_core.base.progress import Progress, silent
from hytasker_core.city.dataset import Calls, Dataset
from hytasker_core.city.towers import Towers


def load(
    calls: str | Path | Sequence[str | Path],
    towers: str | Path | None = None,
    *,
    progress: Progress = silent,
) -> Dataset:
    """Read call files and a tower table."""
    paths = [Path(calls)] if isinstance(calls, str | Path) else [Path(path) for path in calls]
    progress(0, "Reading")
    places = pd.read_csv(towers, dtype={"tower_id": str})
    known = Towers.at(places["tower_id"], places["lat"], places["lon"])
    rows = pd.concat(pd.read_csv(path, dtype=str) for path in paths)
    user, user_ids = pd.factorize(rows["user_id"])
    time = pd.to_datetime(rows["timestamp"]).to_numpy("datetime64[s]").astype("int64")
    made = Calls(user, rows["tower_id"].map(known.index).to_numpy(), time)
    files = [path.name for path in (Path(towers or ""), *paths)]
    return Dataset.in_order(paths[0].resolve().parent.name, known, list(user_ids), made, files)

"""Means over repeats, with 95% intervals, and paired differences between methods."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from hytasker_core.experiments.sweep import CEILING, Point


@dataclass(frozen=True)
class Estimate:
    mean: float
    margin: float
    """Half the width of Student's 95% interval; infinite for one sample."""

    @classmethod
    def of(cls, samples: ArrayLike) -> "Estimate":
        values = np.asarray(samples, dtype=float)
        if len(values) < 2:
            return cls(float(values.mean()), np.inf)
        error = values.std(ddof=1) / np.sqrt(len(values))
        return cls(float(values.mean()), float(stdtrit(len(values) - 1, 0.975) * error))

    @property
    def standing(self) -> str:
        """How a difference compares with zero."""
        if abs(self.mean) <= self.margin:
            return "within noise"
        return "ahead" if self.mean > 0 else "behind"

    def __str__(self) -> str:
        return f"{self.mean:+z.1f} ± {self.margin:.1f}" if np.isfinite(self.margin) else f"{self.mean:+z.1f}"


def results_table(points: Iterable[Point]) -> pd.DataFrame:
    """A row for each value, repeat and method, in the same order however the points finished."""
    table = pd.DataFrame([vars(row) for point in sorted(points, key=lambda point: point.cell) for row in point.rows])
    return table.drop(columns="by_value") if table["by_value"].isna().all() else table


def means(results: pd.DataFrame, column: str) -> dict[str, dict[object, Estimate]]:
    """The estimate of one column, by method and then value."""
    known = results.dropna(subset=[column])
    return {
        method: {value: Estimate.of(rows[column]) for value, rows in user_lists.groupby("value")}
        for method, user_lists in known.groupby("method", sort=False)
    }


def mean_tasks(results: pd.DataFrame) -> pd.Series:
    """The tasks that each method completed, as the mean over all rows. The ceiling is no method."""
    return results[results["method"] != CEILING].groupby("method", sort=False)["completed"].mean()


def gap(results: pd.DataFrame, method: str, other: str, column: str = "completed") -> Estimate:
    """How far one method is above another on the same scenarios.

    A seed's values share their luck, so each seed gives one sample: its mean over the values.
    """
    return Estimate.of(_differences(results, method, other, column).groupby("seed").mean())


def gaps_by_value(results: pd.DataFrame, method: str, other: str) -> dict[object, Estimate]:
    differences = _differences(results, method, other, "completed")
    return {value: Estimate.of(samples) for value, samples in differences.groupby("value")}


def change(results: pd.DataFrame, method: str, value: object, other_value: object) -> Estimate:
    """How many more tasks a method completes at one value than at another, seed by seed."""
    by_seed = results[results["method"] == method].pivot(index="seed", columns="value", values="completed")
    return Estimate.of(by_seed[value] - by_seed[other_value])


def gaps_to(results: pd.DataFrame, method: str) -> pd.Series:
    """For each row of another method, how many more tasks this one completed on the same scenario."""
    is_its = results["method"] == method
    its = results["completed"].where(is_its).groupby([results["value"], results["seed"]]).transform("max")
    return (its - results["completed"]).mask(is_its)


def _differences(results: pd.DataFrame, method: str, other: str, column: str) -> pd.Series:
    wide = results.pivot(index=["value", "seed"], columns="method", values=column)
    return wide[method] - wide[other]

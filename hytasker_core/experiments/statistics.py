"""Statistics of a sweep: means over its repeats, with 95% intervals, and paired differences between methods.

A sweep varies a setting, and runs all methods on the same random scenario for each value and seed. Its `results` are a
table with the columns `value`, `seed`, `method` and `completed` (the number of tasks), among others.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from hytasker_core.experiments.sweep import CEILING, Point


@dataclass(frozen=True)
class Estimate:
    """A sample mean with its margin of error."""

    mean: float
    margin: float
    """Half the width of the 95% confidence interval, by Student's t. It is infinite for one sample."""

    @classmethod
    def of(cls, samples: ArrayLike) -> Self:
        """Estimate the mean from independent samples."""
        values = np.asarray(samples, dtype=float)
        if len(values) < 2:
            return cls(float(values.mean()), np.inf)
        standard_error = values.std(ddof=1) / np.sqrt(len(values))
        t_quantile = stdtrit(len(values) - 1, 0.975)
        return cls(float(values.mean()), float(t_quantile * standard_error))

    @property
    def standing(self) -> str:
        """How an estimated difference compares with zero: "ahead", "behind" or "within noise"."""
        if abs(self.mean) <= self.margin:
            return "within noise"
        if self.mean > 0:
            return "ahead"
        return "behind"

    def __str__(self) -> str:
        mean_text = f"{self.mean:+z.1f}"  # The z option turns -0.0 into +0.0.
        if np.isfinite(self.margin):
            return f"{mean_text} ± {self.margin:.1f}"
        return mean_text


def results_table(points: Iterable[Point]) -> pd.DataFrame:
    """Join a sweep's points into one table, sorted by cell so that their finishing order does not matter."""
    ordered_points = sorted(points, key=lambda point: point.cell)
    table = pd.DataFrame([vars(row) for point in ordered_points for row in point.rows])
    has_second_setting = table["by_value"].notna().any()
    if has_second_setting:
        return table
    return table.drop(columns="by_value")


def means(results: pd.DataFrame, column: str) -> dict[str, dict[object, Estimate]]:
    """The mean of one column over the seeds, by method and then by value."""
    estimates = {}
    for method, method_rows in results.dropna(subset=[column]).groupby("method", sort=False):
        estimates[method] = {value: Estimate.of(rows[column]) for value, rows in method_rows.groupby("value")}
    return estimates


def mean_tasks(results: pd.DataFrame) -> pd.Series:
    """By method, the mean of the tasks completed over all rows. The ceiling, which is only a bound, is left out."""
    return results[results["method"] != CEILING].groupby("method", sort=False)["completed"].mean()


def gap(results: pd.DataFrame, method: str, other: str, column: str = "completed") -> Estimate:
    """The mean paired difference in `column`: `method` minus `other`, on the same scenarios.

    The scenarios of one seed are correlated, so each seed gives one sample: its mean over the values.
    """
    return Estimate.of(_differences(results, method, other, column).groupby("seed").mean())


def gaps_by_value(results: pd.DataFrame, method: str, other: str) -> dict[object, Estimate]:
    """At each value, how many more tasks one method completes than another on the same scenarios."""
    differences = _differences(results, method, other, "completed")
    return {value: Estimate.of(samples) for value, samples in differences.groupby("value")}


def difference_between_values(results: pd.DataFrame, method: str, value: object, other_value: object) -> Estimate:
    """How many more tasks a method completes at one value than at another, paired by seed."""
    by_seed = results[results["method"] == method].pivot(index="seed", columns="value", values="completed")
    return Estimate.of(by_seed[value] - by_seed[other_value])


def gaps_to(results: pd.DataFrame, method: str) -> pd.Series:
    """For each row, how many more tasks `method` completed on that row's scenario. NaN in the method's own rows."""
    is_method_row = results["method"] == method
    scenario = [results["value"], results["seed"]]
    # Each scenario has one row of the method, so "max" just broadcasts that row's value to the other rows.
    completed_by_method = results["completed"].where(is_method_row).groupby(scenario).transform("max")
    return (completed_by_method - results["completed"]).mask(is_method_row)


def _differences(results: pd.DataFrame, method: str, other: str, column: str) -> pd.Series:
    """The `column` of `method` minus that of `other`, indexed by value and seed."""
    by_method = results.pivot(index=["value", "seed"], columns="method", values=column)
    return by_method[method] - by_method[other]

"""A sweep's results as sentences and tables, above all whether the claims of the HyTasker paper hold in them.

A sweep plays methods at several values of one setting, or of two (the second is `sweep.by`), with several seeds each.
Its `results` have a row for each value, seed and method. One "method" may be the ceiling: the most that any could do.
A gap is a difference between two methods on the same scenarios. Its standing is "ahead", "behind" or "within noise".
"""

from collections.abc import Iterable

import pandas as pd

from hytasker_core.base.text import counted, listed
from hytasker_core.experiments.statistics import Estimate, gap, gaps_by_value, mean_tasks, means
from hytasker_core.experiments.sweep import CEILING, Sweep
from hytasker_core.methods.table import label_of
from hytasker_core.model.settings import FIELDS
from hytasker_core.reports.caption import unusual_settings
from hytasker_core.reports.distances import distance_phrases
from hytasker_core.scenario.distances import distance_for

GREEK_LETTERS = {"gamma": "γ", "mu": "μ"}
"""The paper's symbols for two of the settings."""
_CLAIMED_BEATEN = ("opp", "par", "bp-hybrid", "bp-hybrid-hindsight", "hytasker-equal", "hytasker-frequency")
"""The methods that the paper claims complete fewer tasks than HyTasker."""
_CLAIMED_QUICKER = ("opp", "bp-hybrid")
"""The methods that the paper claims recruit in less time than HyTasker."""
_CLAIMED_MAX_SECONDS = 300
_TASK_STANDINGS = {"ahead": "ahead of", "behind": "behind", "within noise": "within noise of"}
_TIME_STANDINGS = {"ahead": "slower than", "behind": "quicker than", "within noise": "about as quick as"}


def who_leads(results: pd.DataFrame) -> str:
    """Say whether the method with the highest mean leads all the others by more than noise."""
    tasks_by_method = mean_tasks(results)
    best, *others = tasks_by_method.sort_values(ascending=False, kind="stable").index
    if not others:
        return f"{label_of(best)} completes {tasks_by_method[best]:.1f} tasks on average."
    level_with_best = [other for other in others if gap(results, best, other).standing != "ahead"]
    if not level_with_best:
        return f"{label_of(best)} completes the most, and its lead over {label_of(others[0])} is more than luck."
    leaders = listed([label_of(method) for method in (best, *level_with_best)])
    return f"{leaders} complete the most, and luck could explain any gap between them."


def sweep_summary(results: pd.DataFrame) -> str:
    """Say which method leads and, if there are several, how they compare."""
    if results["method"].nunique() == 1:
        return who_leads(results)
    return f"{who_leads(results)} {tasks_claim(results)}"


def tasks_claim(results: pd.DataFrame) -> str:
    """Judge the claim that HyTasker completes more tasks, and say where any other methods and the ceiling stand."""
    methods = _methods(results)
    rivals = []
    if "hytasker" in methods:
        rivals = [method for method in methods if method in _CLAIMED_BEATEN]
    sentences = []
    if rivals:
        sentences += _against_rivals(results, rivals)
    reference = reference_method(results)
    for method in methods:
        if method not in (reference, *rivals):
            sentences.append(f"{label_of(method)} is {_standing_text(reference, gap(results, method, reference))}.")
    if CEILING in set(results["method"]):
        headroom, best = min((gap(results, CEILING, method).mean, method) for method in methods)
        sentences.append(f"No method could pass the ceiling, {headroom:.1f} tasks above {label_of(best)}.")
    if not sentences:
        return "Choose a second method to compare with."
    if any(_TASK_STANDINGS["within noise"] in sentence for sentence in sentences):
        sentences.append("Within noise means that luck could explain the gap.")
    return " ".join(sentences)


def _against_rivals(results: pd.DataFrame, rivals: list[str]) -> list[str]:
    """Say how HyTasker stands against its rivals overall, and at how many of the swept values it is clearly ahead."""
    gaps = {rival: gap(results, "hytasker", rival) for rival in rivals}
    standings = listed([_standing_text(rival, estimate) for rival, estimate in gaps.items()])
    overall = (
        f"The paper claims that HyTasker completes more tasks. {_judge_all_ahead(gaps.values())}: "
        f"on the same scenarios it is {standings}."
    )
    value_count = results["value"].nunique()
    if value_count == 1:
        return [overall]
    gaps_of_each_rival = [gaps_by_value(results, "hytasker", rival).values() for rival in rivals]
    values_ahead = 0
    for gaps_at_value in zip(*gaps_of_each_rival, strict=True):
        if all(estimate.standing == "ahead" for estimate in gaps_at_value):
            values_ahead += 1
    whom = "all" if len(rivals) > 1 else "it"
    return [overall, f"It is clearly ahead of {whom} at {values_ahead} of {value_count} values."]


def time_claim(results: pd.DataFrame) -> str:
    """Judge the claim that HyTasker recruits more slowly than its baselines, but within five minutes."""
    methods = _methods(results)
    most_seconds = {method: results.loc[results["method"] == method, "offline_seconds"].max() for method in methods}
    if "hytasker" not in methods:
        slowest = max(methods, key=lambda method: most_seconds[method])
        return f"The longest recruiting took {most_seconds[slowest]:.2f} s, with {label_of(slowest)}."
    rivals = [method for method in _CLAIMED_QUICKER if method in methods]
    gaps = {rival: gap(results, "hytasker", rival, "offline_seconds") for rival in rivals}
    evidence = f"it took at most {most_seconds['hytasker']:.2f} s"
    if gaps:
        paces = [f"{_TIME_STANDINGS[estimate.standing]} {label_of(rival)}" for rival, estimate in gaps.items()]
        evidence += f" and was {listed(paces)}"
    is_within_limit = most_seconds["hytasker"] < _CLAIMED_MAX_SECONDS
    if not is_within_limit:
        judgement = "Here that does not hold"
    elif gaps:
        judgement = _judge_all_ahead(gaps.values())
    else:
        judgement = "No baseline that recruits ran here, so only the limit can be judged"
    return (
        "The paper claims that HyTasker recruits more slowly than its baselines, but within five minutes. "
        f"{judgement}: {evidence}."
    )


def reference_method(results: pd.DataFrame) -> str:
    """Pick the method that the others are measured against: HyTasker, or else the first."""
    methods = _methods(results)
    if "hytasker" in methods:
        return "hytasker"
    return methods[0]


def pairs_table(results: pd.DataFrame) -> pd.DataFrame:
    """Give the reference method's gap to each other method (columns) at each value (rows)."""
    reference = reference_method(results)
    columns = {}
    for other in _methods(results):
        if other != reference:
            columns[f"{label_of(reference)} − {label_of(other)}"] = {
                value: f"{estimate}, {estimate.standing.replace('within noise', 'could be luck')}"
                for value, estimate in gaps_by_value(results, reference, other).items()
            }
    return pd.DataFrame(columns)


def means_table(results: pd.DataFrame) -> pd.DataFrame:
    """Give the mean tasks of each method (columns) at each value or pair of values (rows)."""
    if "by_value" in results:
        return _two_way_means(results)
    return _one_way_means(results)


def _one_way_means(results: pd.DataFrame) -> pd.DataFrame:
    """Give each mean as text, with its interval."""
    columns = {}
    for method, estimates in means(results, "completed").items():
        columns[method] = {value: str(estimate).removeprefix("+") for value, estimate in estimates.items()}
    return pd.DataFrame(columns)


def _two_way_means(results: pd.DataFrame) -> pd.DataFrame:
    tasks = results.groupby(["value", "by_value", "method"], sort=False)["completed"].mean()
    return tasks.unstack(sort=False).sort_index().round(1)


def named_results(sweep: Sweep, results: pd.DataFrame) -> pd.DataFrame:
    """Give the results for export: the values under their settings' names, and a column for each caveat."""
    table = results.rename(columns={"value": sweep.setting})
    if sweep.by:
        table.insert(1, sweep.by, table.pop("by_value"))
    if sweep.base.dataset.is_made_up:
        table["data"] = sweep.base.dataset.title
    if note := unfinished_note(sweep, results):
        table["note"] = note
    return table


def scenarios_in(results: pd.DataFrame) -> int:
    """Count the scenarios that have been played. Each gave a row for every method."""
    return len(results) // results["method"].nunique()


def unfinished_note(sweep: Sweep, results: pd.DataFrame) -> str:
    """Say how much of the sweep has been played. Empty if all of it has."""
    played = scenarios_in(results)
    if played == len(sweep.cells):
        return ""
    return f"Unfinished: {played:,} of {counted(len(sweep.cells), 'scenario')}."


def sweep_caption(sweep: Sweep, results: pd.DataFrame) -> str:
    """Describe a sweep's data, fixed settings and seeds well enough to repeat it."""
    seeds = sorted(set(results["seed"]))
    if sweep.by:
        setup = _two_way_setup(sweep, seeds)
    else:
        setup = _one_way_setup(sweep, seeds)
    return f"{sweep.base.dataset.title}, {_test_days_text(results)}: {setup} {unfinished_note(sweep, results)}".strip()


def _one_way_setup(sweep: Sweep, seeds: list[int]) -> str:
    fixed = _fixed_settings(sweep)
    if len(sweep.values) == 1:
        name = GREEK_LETTERS.get(sweep.setting, sweep.setting)
        fixed.insert(0, f"{name} {FIELDS[sweep.setting].write(sweep.values[0])}")
    return f"{', '.join(fixed)}. {_seeds_text(seeds, ', with 95% intervals')}"


def _two_way_setup(sweep: Sweep, seeds: list[int]) -> str:
    return f"{', '.join(_fixed_settings(sweep))}. {_seeds_text(seeds)}"


def _fixed_settings(sweep: Sweep) -> list[str]:
    """Give a phrase for each setting that is worth naming, and that the sweep does not vary."""
    settings = sweep.base.settings
    user_lists = sweep.base.user_lists
    dataset = sweep.base.dataset
    main_values = {
        "budget": settings.budget,
        "tasks": len(user_lists.tasks) or settings.tasks,
        "workers": len(user_lists.roster) or settings.workers,
        "gamma": settings.gamma,
        "mu": settings.mu,
    }
    varied = sweep.variations[0].keys()
    phrases = []
    for name, value in main_values.items():
        if name not in varied:
            phrases.append(f"{GREEK_LETTERS.get(name, name)} {value:,.10g}")
    phrases += unusual_settings(settings, omitted=varied)
    distance = distance_for(dataset, settings.distance)
    return phrases + distance_phrases(distance, settings.travel, names_grid=bool(dataset.streets))


def _test_days_text(results: pd.DataFrame) -> str:
    days = sorted(set(results["test_day"]))
    if len(days) == 1:
        return f"test day {days[0]}"
    return f"{len(days)} test days from {days[0]} to {days[-1]}"


def _seeds_text(seeds: list[int], after_means: str = "") -> str:
    """Say which seeds were played. With several seeds, `after_means` is added to the end of the sentence."""
    if len(seeds) == 1:
        return f"Seed {seeds[0]} alone, so any gap could be luck."
    return f"Means of {len(seeds):,} seeds from {seeds[0]} up{after_means}."


def _methods(results: pd.DataFrame) -> list[str]:
    return [method for method in results["method"].unique() if method != CEILING]


def _standing_text(other_method: str, gap_to_it: Estimate) -> str:
    """Word a gap in tasks, as in "ahead of OPP (+3.0 ± 1.2)"."""
    return f"{_TASK_STANDINGS[gap_to_it.standing]} {label_of(other_method)} ({gap_to_it})"


def _judge_all_ahead(gaps: Iterable[Estimate]) -> str:
    """Judge the claim that every one of these gaps is clearly above zero."""
    standings = {estimate.standing for estimate in gaps}
    if standings <= {"ahead"}:
        return "Here that holds"
    if "ahead" in standings:
        return "Here that holds in part"
    if "behind" in standings:
        return "Here that does not hold"
    return "Here that is not shown"

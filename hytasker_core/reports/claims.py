"""Say whether the paper's claims hold in a sweep's results."""

import pandas as pd

from hytasker_core.base.text import counted, listed
from hytasker_core.experiments.statistics import Estimate, gap, gaps_by_value, mean_tasks, means
from hytasker_core.experiments.sweep import CEILING, Sweep
from hytasker_core.methods.table import label_of
from hytasker_core.model.settings import FIELDS
from hytasker_core.reports.caption import unusual_settings
from hytasker_core.reports.distances import measured
from hytasker_core.scenario.measuring import distance_for

SYMBOLS = {"gamma": "γ", "mu": "μ"}
# The methods that the paper says HyTasker beats, and those that it says are quicker.
_BEATEN = ("opp", "par", "bp-hybrid", "bp-hybrid-hindsight", "hytasker-equal", "hytasker-frequency")
_QUICKER = ("opp", "bp-hybrid")
_PAPERS_LIMIT_SECONDS = 300
_WORDS = {"ahead": "ahead of", "behind": "behind", "within noise": "within noise of"}


def who_leads(results: pd.DataFrame) -> str:
    """Say whether the method with the highest mean is clear of the others."""
    ranked = mean_tasks(results)
    best, *others = ranked.sort_values(ascending=False, kind="stable").index
    if not others:
        return f"{label_of(best)} completes {ranked[best]:.1f} tasks on average."
    level = [other for other in others if gap(results, best, other).standing != "ahead"]
    if not level:
        return f"{label_of(best)} completes the most, and its lead over {label_of(others[0])} is more than luck."
    leaders = listed([label_of(method) for method in (best, *level)])
    return f"{leaders} complete the most, and luck could explain any gap between them."


def upshot(results: pd.DataFrame) -> str:
    return " ".join([who_leads(results), *[tasks_claim(results)] * (results["method"].nunique() > 1)])


def tasks_claim(results: pd.DataFrame) -> str:
    methods = _methods(results)
    sentences = []
    if "hytasker" in methods and (rivals := [method for method in methods if method in _BEATEN]):
        gaps = {rival: gap(results, "hytasker", rival) for rival in rivals}
        sentences.append(
            f"The paper claims that HyTasker completes more tasks. {_judgement(list(gaps.values()))}: "
            f"on the same scenarios it is {_standings(gaps)}."
        )
        if (values := results["value"].nunique()) > 1:
            by_value = zip(*(gaps_by_value(results, "hytasker", rival).values() for rival in rivals), strict=True)
            clear = sum(all(one.standing == "ahead" for one in at_value) for at_value in by_value)
            sentences.append(f"It is clearly ahead of {'all' if rivals[1:] else 'it'} at {clear} of {values} values.")
    else:
        rivals = []
    lead = lead_method(results)
    for method in methods:
        if method not in (lead, *rivals):
            sentences.append(f"{label_of(method)} is {_standings({lead: gap(results, method, lead)})}.")
    if CEILING in set(results["method"]):
        room, best = min((gap(results, CEILING, method).mean, method) for method in methods)
        sentences.append(f"No method could pass the ceiling, {room:.1f} tasks above {label_of(best)}.")
    if any(_WORDS["within noise"] in one for one in sentences):
        sentences.append("Within noise means that luck could explain the gap.")
    return " ".join(sentences) or "Choose a second method to compare with."


def time_claim(results: pd.DataFrame) -> str:
    methods = _methods(results)
    slowest = {method: results.loc[results["method"] == method, "offline_seconds"].max() for method in methods}
    if "hytasker" not in methods:
        method = max(methods, key=slowest.__getitem__)
        return f"The longest recruiting took {slowest[method]:.2f} s, with {label_of(method)}."
    gaps = {rival: gap(results, "hytasker", rival, "offline_seconds") for rival in _QUICKER if rival in methods}
    pace = {"ahead": "slower than", "behind": "quicker than", "within noise": "about as quick as"}
    comparisons = listed([f"{pace[one.standing]} {label_of(rival)}" for rival, one in gaps.items()])
    quick_enough = slowest["hytasker"] < _PAPERS_LIMIT_SECONDS
    if not quick_enough:
        judgement = "Here that does not hold"
    elif gaps:
        judgement = _judgement(list(gaps.values()))
    else:
        judgement = "No baseline that recruits ran here, so only the limit can be judged"
    return (
        "The paper claims that HyTasker recruits more slowly than its baselines, but within five minutes. "
        f"{judgement}: it took at most {slowest['hytasker']:.2f} s{' and was ' + comparisons if gaps else ''}."
    )


def lead_method(results: pd.DataFrame) -> str:
    """The method that the others are measured against."""
    methods = _methods(results)
    return "hytasker" if "hytasker" in methods else methods[0]


def pairs_table(results: pd.DataFrame) -> pd.DataFrame:
    """The lead method's paired gap to each other method (columns) at each value (rows)."""
    lead = lead_method(results)
    columns = {
        f"{label_of(lead)} − {label_of(other)}": {
            value: f"{one}, {one.standing.replace('within noise', 'could be luck')}"
            for value, one in gaps_by_value(results, lead, other).items()
        }
        for other in _methods(results)
        if other != lead
    }
    return pd.DataFrame(columns)


def means_table(results: pd.DataFrame) -> pd.DataFrame:
    if "by_value" in results:
        by_pair = results.groupby(["value", "by_value", "method"], sort=False)["completed"].mean()
        return by_pair.unstack(sort=False).sort_index().round(1)
    by_method = means(results, "completed").items()
    return pd.DataFrame({method: {v: str(one)[1:] for v, one in by_value.items()} for method, by_value in by_method})


def named_results(sweep: Sweep, results: pd.DataFrame) -> pd.DataFrame:
    table = results.rename(columns={"value": sweep.setting})
    if sweep.by:
        table.insert(1, sweep.by, table.pop("by_value"))
    if sweep.base.dataset.is_made_up:
        table["data"] = sweep.base.dataset.title
    if note := unfinished_note(sweep, results):
        table["note"] = note
    return table


def scenarios_in(results: pd.DataFrame) -> int:
    return len(results) // results["method"].nunique()


def unfinished_note(sweep: Sweep, results: pd.DataFrame) -> str:
    """Empty if the results hold every scenario of the sweep."""
    scenarios = scenarios_in(results)
    if scenarios == len(sweep.cells):
        return ""
    return f"Unfinished: {scenarios:,} of {counted(len(sweep.cells), 'scenario')}."


def sweep_caption(sweep: Sweep, results: pd.DataFrame) -> str:
    settings, user_lists = sweep.base.settings, sweep.base.user_lists
    held = {
        "budget": settings.budget,
        "tasks": len(user_lists.tasks) or settings.tasks,
        "workers": len(user_lists.roster) or settings.workers,
        "gamma": settings.gamma,
        "mu": settings.mu,
    }
    varied = sweep.variations[0].keys()
    fixed = [f"{SYMBOLS.get(name, name)} {value:,.10g}" for name, value in held.items() if name not in varied]
    fixed += unusual_settings(settings, besides=varied)
    dataset = sweep.base.dataset
    fixed += measured(distance_for(dataset, settings.distance), settings.travel, has_streets=bool(dataset.streets))
    if len(sweep.values) == 1 and not sweep.by:
        fixed.insert(0, f"{SYMBOLS.get(sweep.setting, sweep.setting)} {FIELDS[sweep.setting].write(sweep.values[0])}")
    days = sorted(set(results["test_day"]))
    when = f"test day {days[0]}" if len(days) == 1 else f"{len(days)} test days from {days[0]} to {days[-1]}"
    seeds = sorted(set(results["seed"]))
    means = f"Means of {len(seeds):,} seeds from {seeds[0]} up, with 95% intervals."
    if sweep.by:
        means = f"Means of {len(seeds):,} seeds from {seeds[0]} up."
    if len(seeds) == 1:
        means = f"Seed {seeds[0]} alone, so any gap could be luck."
    return f"{dataset.title}, {when}: {', '.join(fixed)}. {means} {unfinished_note(sweep, results)}".strip()


def _methods(results: pd.DataFrame) -> list[str]:
    return [method for method in results["method"].unique() if method != CEILING]


def _standings(gaps: dict[str, Estimate]) -> str:
    return listed([f"{_WORDS[one.standing]} {label_of(method)} ({one})" for method, one in gaps.items()])


def _judgement(gaps: list[Estimate]) -> str:
    standings = {one.standing for one in gaps}
    if standings <= {"ahead"}:
        return "Here that holds"
    if "ahead" in standings:
        return "Here that holds in part"
    return "Here that does not hold" if "behind" in standings else "Here that is not shown"

"""Say what a sweep's setting does, and where mixing pays.

A sweep plays methods at several values of one setting, or of two (the second is `sweep.by`), with several seeds each.
Its `results` have a row for each value, seed and method. Mixing is using both recruits and sent workers, and its gain
is its lead over the better of the two pure methods, "opp" (recruits only) and "par" (sent workers only). A gain map is
a grid with the gain at each pair of values. An estimate's standing is "ahead", "behind" or "within noise".
"""

from typing import Any

import pandas as pd

from hytasker_core.base.text import counted, listed
from hytasker_core.experiments.gain import Gain, GainMap, can_measure_gain
from hytasker_core.experiments.statistics import difference_between_values, gap, mean_tasks, means
from hytasker_core.experiments.sweep import Sweep, as_written
from hytasker_core.methods.table import HYBRIDS, METHODS, label_of, title_of
from hytasker_core.model.settings import FIELDS
from hytasker_core.reports.claims import GREEK_LETTERS, unfinished_note, who_leads
from hytasker_core.reports.phrases import joined, uncapitalised

_WEIGHT_VARIANTS = {"hytasker-equal": "equal weights", "hytasker-frequency": "frequency weights"}
"""The methods that are HyTasker with other weights for tasks, each with its name in a sentence."""
_NOISE_NOTE = (
    "Grey numbers in brackets could be luck: by 95% intervals, it neither beats both pure ways nor loses to the better."
)


def sweep_headline(sweep: Sweep, results: pd.DataFrame) -> str:
    """Give a sweep's main finding in a sentence or two."""
    if results["seed"].nunique() == 1:
        finding = "One seed cannot tell a gap from luck."
    elif sweep.by:
        finding = _two_way_finding(sweep, results)
    else:
        finding = _one_way_finding(sweep, results)
    return joined(" ", [unfinished_note(sweep, results), finding])


def _one_way_finding(sweep: Sweep, results: pd.DataFrame) -> str:
    methods = set(results["method"])
    rivals = methods - {"hytasker"}
    if "hytasker" in methods and rivals and rivals.issubset(_WEIGHT_VARIANTS):
        return _effect_of_weights(results)
    if results["value"].nunique() == 1:
        return who_leads(results)
    return joined(" ", [_effect_of_setting(sweep, results), _where_mixing_pays(results)])


def _two_way_finding(sweep: Sweep, results: pd.DataFrame) -> str:
    if can_measure_gain(set(results["method"])):
        return _gain_map_finding(GainMap.of(sweep, results))
    method = _method_to_follow(results)
    tasks_by_pair = results[results["method"] == method].groupby(["value", "by_value"])["completed"].mean()
    return f"{label_of(method)} completes from {tasks_by_pair.min():.0f} to {tasks_by_pair.max():.0f} tasks."


def _effect_of_setting(sweep: Sweep, results: pd.DataFrame) -> str:
    """Say how one method's tasks change from the first value to the last, or where they clearly peak in between."""
    method = _method_to_follow(results)
    tasks_by_value = {value: estimate.mean for value, estimate in means(results, "completed")[method].items()}
    first, *_, last = tasks_by_value
    peak = max(tasks_by_value, key=lambda value: tasks_by_value[value])
    opening = f"{FIELDS[sweep.setting].label} from {_value_text(first)} to {_value_text(last)}: {label_of(method)}"
    if all(difference_between_values(results, method, peak, end).standing == "ahead" for end in (first, last)):
        return f"{opening} peaks at {_value_text(peak)}, with {tasks_by_value[peak]:.0f} tasks."
    if round(tasks_by_value[first]) == round(tasks_by_value[last]):
        return f"{opening} does {tasks_by_value[first]:.0f} tasks at both ends."
    standing = difference_between_values(results, method, last, first).standing
    span = f"from {tasks_by_value[first]:.0f} to {tasks_by_value[last]:.0f} tasks"
    if standing == "within noise":
        return f"{opening} goes {span}, which could be luck."
    if standing == "ahead":
        return f"{opening} rises {span}."
    return f"{opening} falls {span}."


def _method_to_follow(results: pd.DataFrame) -> str:
    """Pick HyTasker, or else the method that completes most."""
    tasks_by_method = mean_tasks(results)
    if "hytasker" in tasks_by_method:
        return "hytasker"
    return str(tasks_by_method.idxmax())


def _where_mixing_pays(results: pd.DataFrame) -> str:
    """Name the value with the largest clear gain. Empty unless the methods that ran allow a gain to be measured."""
    if not can_measure_gain(set(results["method"])):
        return ""
    gains = {value: Gain.of(rows) for value, rows in results.groupby("value")}
    subject = _who_gains(next(iter(gains.values())))
    clear_gains = {value: gain.estimate.mean for value, gain in gains.items() if _clearly_pays(gain)}
    if not clear_gains:
        return f"{subject} clearly pays at none of these."
    best = max(clear_gains, key=lambda value: clear_gains[value])
    return f"{subject} gains most at {_value_text(best)} ({clear_gains[best]:+.0f})."


def _who_gains(gain: Gain) -> str:
    """Give "Mixing" for the paper's hybrids, or else the method's label, since its gain may be due to better routes."""
    if gain.method in HYBRIDS:
        return "Mixing"
    return label_of(gain.method)


def _effect_of_weights(results: pd.DataFrame) -> str:
    """Compare HyTasker with each of the `_WEIGHT_VARIANTS` that ran."""
    methods = set(results["method"])
    gaps = {name: gap(results, "hytasker", method) for method, name in _WEIGHT_VARIANTS.items() if method in methods}
    clear_gaps = [
        f"{estimate.mean:+.1f} tasks against {name}"
        for name, estimate in gaps.items()
        if estimate.standing != "within noise"
    ]
    if clear_gaps:
        return f"Weighting remote tasks as the paper does gives {listed(clear_gaps)}."
    return f"Weighting remote tasks as the paper does makes no clear difference against {listed(list(gaps))}."


def _gain_map_finding(gain_map: GainMap) -> str:
    """Say in how many cells mixing clearly pays, and where it pays most."""
    clear_gains = {cell: gain.estimate.mean for cell, gain in gain_map.gains.items() if _clearly_pays(gain)}
    all_cells = counted(len(gain_map.gains), "cell")
    subject = _who_gains(next(iter(gain_map.gains.values())))
    if not clear_gains:
        return f"{subject} clearly pays in none of the {all_cells}."
    best = max(clear_gains, key=lambda cell: clear_gains[cell])
    return (
        f"{subject} clearly pays in {len(clear_gains):,} of {all_cells}, "
        f"and most at {variation_text(gain_map.sweep.variations[best])}: {clear_gains[best]:+.0f} tasks."
    )


def _clearly_pays(gain: Gain) -> bool:
    return gain.is_clear and gain.estimate.mean > 0


def gain_text(gain: Gain) -> str:
    """Write a gain as a cell of the map shows it: with its sign, and in brackets if it could be luck."""
    number = f"{gain.estimate.mean:+z.1f}".replace("-", "−")
    if gain.is_clear:
        return number
    return f"({number})"


def pure_scores(gain: Gain) -> str:
    """Write the means of the two pure methods, which explain a cell: mixing pays where they are about level."""
    return f"{gain.means['opp']:.0f} · {gain.means['par']:.0f}"


def gain_details(gain: Gain) -> str:
    """Give every method's mean, and the gain with its interval, for a cell's tooltip."""
    scores = ", ".join(f"{title_of(method)} {mean:.1f}" for method, mean in gain.means.items())
    text = f"{scores}. The gain over {METHODS[gain.better_pure].gist.lower()} is {gain.estimate}"
    if gain.is_clear:
        return f"{text}."
    return f"{text}, which could be luck."


def gain_map_legend_text(gain_map: GainMap) -> str:
    """Explain how to read the cells of a gain map."""
    return (
        f"Each cell has the tasks that {_mixing_label(gain_map)} gains over the better of the two pure ways, and under "
        f"that what those do: recruits only · sent workers only. {_NOISE_NOTE}"
    )


def gain_map_short_key(gain_map: GainMap) -> str:
    """Explain the cells of a gain map in few enough words for a slide."""
    return (
        f"Tasks that {_mixing_label(gain_map)} gains over the better of recruits only · sent workers only. "
        "In brackets: could be luck."
    )


def _mixing_label(gain_map: GainMap) -> str:
    return label_of(next((gain.method for gain in gain_map.gains.values()), "hytasker"))


def gains_table(gain_map: GainMap) -> pd.DataFrame:
    """Give a gain map as a table of text."""
    sweep = gain_map.sweep
    cells = [[gain_text(gain_map.gains[cell]) for cell in row] for row in gain_map.rows]
    labels_from_top = axis_labels(sweep.by, sweep.by_values)[::-1]
    table = pd.DataFrame(cells, index=labels_from_top, columns=axis_labels(sweep.setting, sweep.values))
    return table.rename_axis(index=sweep.by, columns=sweep.setting)


def axis_labels(setting: str | None, values: tuple[Any, ...]) -> list[str]:
    """Write a setting's values for an axis of a gain map. `setting` must not be None; it is typed to fit `sweep.by`."""
    assert setting is not None
    return [_value_text(FIELDS[setting].write(value)) for value in values]


def variation_text(variation: dict[str, Any]) -> str:
    """Write the values of some settings, given by name, as in "budget 200 and γ 0.5"."""
    return listed([f"{_setting_name(name)} {_value_text(value)}" for name, value in as_written(variation).items()])


def _setting_name(setting: str) -> str:
    """Name a setting as it stands within a sentence."""
    return GREEK_LETTERS.get(setting, uncapitalised(FIELDS[setting].label))


def _value_text(value: object) -> str:
    if isinstance(value, str):
        return value
    return f"{value:,.10g}"

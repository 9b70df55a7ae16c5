"""Say what a sweep's setting does, and where mixing pays."""

from typing import Any

import pandas as pd

from hytasker_core.base.text import counted, listed
from hytasker_core.experiments.gain import Gain, GainMap, has_a_gain
from hytasker_core.experiments.statistics import Estimate, change, gap, mean_tasks, means
from hytasker_core.experiments.sweep import Sweep, as_written
from hytasker_core.methods.table import HYBRIDS, METHODS, label_of, title_of
from hytasker_core.model.settings import FIELDS
from hytasker_core.reports.claims import SYMBOLS, unfinished_note, who_leads

_OTHER_WEIGHTS = {"hytasker-equal": "equal weights", "hytasker-frequency": "frequency weights"}
NOISE_NOTE = "Grey numbers in brackets could be luck: their 95% interval holds zero."


def sweep_headline(sweep: Sweep, results: pd.DataFrame) -> str:
    methods = set(results["method"])
    if results["seed"].nunique() == 1:
        said = "One seed cannot tell a gap from luck."
    elif sweep.by and has_a_gain(methods):
        said = map_headline(GainMap.of(sweep, results))
    elif sweep.by:
        method = _method_to_follow(results)
        by_pair = results[results["method"] == method].groupby(["value", "by_value"])["completed"].mean()
        said = f"{label_of(method)} completes from {by_pair.min():.0f} to {by_pair.max():.0f} tasks."
    elif "hytasker" in methods and methods - {"hytasker"} <= _OTHER_WEIGHTS.keys() and len(methods) > 1:
        said = _effect_of_weights(results)
    elif results["value"].nunique() == 1:
        said = who_leads(results)
    else:
        said = f"{_effect_of_setting(sweep, results)} {_where_mixing_pays(results)}".strip()
    return f"{unfinished_note(sweep, results)} {said}".strip()


def _effect_of_setting(sweep: Sweep, results: pd.DataFrame) -> str:
    """A peak in between is told if it is more than luck."""
    method = _method_to_follow(results)
    name = label_of(method)
    by_value = {value: one.mean for value, one in means(results, "completed")[method].items()}
    first, *_, last = by_value
    peak = max(by_value, key=by_value.__getitem__)
    span = f"{FIELDS[sweep.setting].label} from {value_text(first)} to {value_text(last)}"
    if all(change(results, method, peak, end).standing == "ahead" for end in (first, last)):
        return f"{span}: {name} peaks at {value_text(peak)}, with {by_value[peak]:.0f} tasks."
    if round(by_value[first]) == round(by_value[last]):
        return f"{span}: {name} does {by_value[first]:.0f} tasks at both ends."
    standing = change(results, method, last, first).standing
    tasks = f"from {by_value[first]:.0f} to {by_value[last]:.0f} tasks"
    if standing == "within noise":
        return f"{span}: {name} goes {tasks}, which could be luck."
    return f"{span}: {name} {'rises' if standing == 'ahead' else 'falls'} {tasks}."


def _method_to_follow(results: pd.DataFrame) -> str:
    """HyTasker, or else the one that completes most."""
    completed = mean_tasks(results)
    return "hytasker" if "hytasker" in completed else str(completed.idxmax())


def _where_mixing_pays(results: pd.DataFrame) -> str:
    if not has_a_gain(set(results["method"])):
        return ""
    gains = {value: Gain.of(rows) for value, rows in results.groupby("value")}
    who = _who_gains(next(iter(gains.values())))
    paying = {value: gain.estimate.mean for value, gain in gains.items() if _pays(gain)}
    if not paying:
        return f"{who} clearly pays at none of these."
    best = max(paying, key=paying.__getitem__)
    return f"{who} gains most at {value_text(best)} ({paying[best]:+.0f})."


def _who_gains(gain: Gain) -> str:
    """Another method's gain may come of better routes, and is not put down to mixing."""
    return "Mixing" if gain.method in HYBRIDS else label_of(gain.method)


def _effect_of_weights(results: pd.DataFrame) -> str:
    others = [method for method in _OTHER_WEIGHTS if method in set(results["method"])]
    gaps: dict[str, Estimate] = {_OTHER_WEIGHTS[method]: gap(results, "hytasker", method) for method in others}
    clear = [f"{one.mean:+.1f} tasks against {words}" for words, one in gaps.items() if one.standing != "within noise"]
    if clear:
        return f"Weighting remote tasks as the paper does gives {listed(clear)}."
    return f"Weighting remote tasks as the paper does makes no clear difference against {listed(list(gaps))}."


def map_headline(gain_map: GainMap) -> str:
    paying = {position: gain for position, gain in gain_map.gains.items() if _pays(gain)}
    cells = counted(len(gain_map.gains), "cell")
    who = _who_gains(next(iter(gain_map.gains.values())))
    if not paying:
        return f"{who} clearly pays in none of the {cells}."
    best = max(paying, key=lambda position: paying[position].estimate.mean)
    where = variation_text(gain_map.sweep.variations[best])
    most = paying[best].estimate.mean
    return f"{who} clearly pays in {len(paying):,} of {cells}, and most at {where}: {most:+.0f} tasks."


def _pays(gain: Gain) -> bool:
    return gain.is_clear and gain.estimate.mean > 0


def gain_text(gain: Gain) -> str:
    """As a cell of the map shows it."""
    number = f"{gain.estimate.mean:+z.1f}".replace("-", "−")
    return number if gain.is_clear else f"({number})"


def pure_scores(gain: Gain) -> str:
    """The means of the two pure methods, which explain a cell: mixing pays where they are about level."""
    return f"{gain.means['opp']:.0f} · {gain.means['par']:.0f}"


def gain_story(gain: Gain) -> str:
    scores = ", ".join(f"{title_of(method)} {mean:.1f}" for method, mean in gain.means.items())
    luck = "" if gain.is_clear else ", which could be luck"
    return f"{scores}. The gain over {METHODS[gain.better_pure].gist.lower()} is {gain.estimate}{luck}."


def map_key(gain_map: GainMap) -> str:
    method = next((gain.method for gain in gain_map.gains.values()), "hytasker")
    return (
        f"Each cell has the tasks that {label_of(method)} gains over the better of the two pure ways, and under that "
        f"what those do: recruits only · sent workers only. {NOISE_NOTE}"
    )


def gains_table(gain_map: GainMap) -> pd.DataFrame:
    sweep = gain_map.sweep
    cells = [[gain_text(gain_map.gains[position]) for position in row] for row in gain_map.rows]
    table = pd.DataFrame(cells, axis_labels(sweep.by, sweep.by_values)[::-1], axis_labels(sweep.setting, sweep.values))
    return table.rename_axis(index=sweep.by, columns=sweep.setting)


def axis_labels(setting: str | None, values: tuple[Any, ...]) -> list[str]:
    assert setting is not None
    return [value_text(FIELDS[setting].write(value)) for value in values]


def variation_text(variation: dict[str, Any]) -> str:
    return listed([f"{setting_name(name)} {value_text(value)}" for name, value in as_written(variation).items()])


def setting_name(setting: str) -> str:
    """As it stands within a sentence."""
    label = FIELDS[setting].label
    return SYMBOLS.get(setting, label[0].lower() + label[1:])


def value_text(value: object) -> str:
    return value if isinstance(value, str) else f"{value:,.10g}"

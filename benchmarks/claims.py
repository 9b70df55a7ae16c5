"""The paper's claims against what comes out, on the sample and the named cities."""

from benchmarks.common import all_cities, print_table
from hytasker_core import Settings
from hytasker_core.experiments.statistics import Estimate, gap, results_table
from hytasker_core.experiments.sweep import PRESETS, Sweep, read_values
from hytasker_core.methods.table import label_of
from hytasker_core.simulation.comparison import Trial

REPEATS = 20


def main() -> None:
    rows: dict[str, dict[str, str]] = {}
    for city, dataset in all_cities().items():

        def note(claim: str, result: Estimate | str, city: str = city) -> None:
            text = result if isinstance(result, str) else f"{result.standing}, {result}"
            rows.setdefault(claim, {"Claim": claim})[city] = text

        longest = 0.0
        for name, preset in PRESETS.items():
            values = read_values(preset.setting, preset.values)
            sweep = Sweep(Trial(dataset, Settings()), preset.setting, values, preset.methods, REPEATS)
            results = results_table(sweep.run())
            longest = max(longest, results["offline_seconds"].max())
            for rival in (method for method in preset.methods if method != "hytasker"):
                note(f"{preset.title}: HyTasker beats {label_of(rival)}", gap(results, "hytasker", rival))
            by_value = results.pivot(index="seed", columns=["method", "value"], values="completed")
            for method, high, low in _trends(name, values[-1], values[0]):
                claim = f"{preset.title}: {label_of(method)} does more at {high:g} than at {low:g}"
                note(claim, Estimate.of(by_value[method, high] - by_value[method, low]))
        note("Recruiting takes under five minutes", f"at most {longest:.1f} s")
    print_table(f"Paired gaps in tasks, {REPEATS} seeds, with 95% intervals", list(rows.values()))


def _trends(preset: str, most: float, least: float) -> list[tuple[str, float, float]]:
    if preset == "gamma":
        return [("opp", most, least), ("par", least, most)]
    return [("hytasker", most, least)] if preset in ("budget", "workers") else []


if __name__ == "__main__":
    main()

"""The examples, the samples and two-way sweeps at the command line."""

import json
from pathlib import Path

import pytest

from tests.support.cities import SMALL_FLAGS
from tests.support.sheets import rows


def run_file(hytasker, *words):
    told = hytasker("run", "--methods", "opp,par", "--json", "run.json", *words)
    return json.loads(Path("run.json").read_text()), told


def test_an_example_sets_the_sample_and_the_settings_and_other_flags_change_them(hytasker):
    run, told = run_file(hytasker, "--example", "mixing", "--seed", 3)
    assert (run["data"], run["settings"]["gamma"], run["settings"]["seed"]) == ("Made-up town and people", 0.9, 3)
    assert "Mixing pays: Few people" in told
    run, told = run_file(hytasker, "--example", "mixing", "--gamma", 0, "--sample", "abidjan")
    assert (run["data"], run["settings"]["gamma"], run["settings"]["budget"]) == ("Synthetic Abidjan", 0, 300)
    assert "Mixing pays: Few people" not in told
    assert "Few people" not in run_file(hytasker, "--example", "mixing", "--busiest", 8)[1]


def test_with_no_example_the_defaults_are_the_papers(hytasker):
    run, _ = run_file(hytasker)
    assert (run["data"], run["settings"]["budget"], run["settings"]["gamma"]) == ("Synthetic Abidjan", 800, 0.6)


def test_the_town_keeps_its_streets_when_it_is_narrowed(hytasker):
    whole, _ = run_file(hytasker, "--sample", "town")
    part, _ = run_file(hytasker, "--sample", "town", "--busiest", 20)
    assert (whole["settings"]["distance"], part["settings"]["distance"], len(part["towers"])) == (
        "streets",
        "streets",
        20,
    )


def test_an_examples_figure_is_drawn_as_the_papers_unless_other_layers_are_named(hytasker):
    hytasker("run", "--example", "paper", "--figure", "shaded.svg")
    hytasker("run", "--example", "paper", "--figure", "bare.svg", "--layers", "routes,towers")
    assert ["paper expects" in Path(name).read_text() for name in ("shaded.svg", "bare.svg")] == [True, False]


def test_a_sweep_by_a_second_setting(hytasker):
    told = hytasker(
        "sweep", "budget", "--values", "20,60", "--by", "recruit-reward", "--by-values", "5,10,20", "--repeats", 2,
        "--csv", "map.csv", "--figure", "map.png", "--sample", "town", *SMALL_FLAGS,
    )  # fmt: skip
    results = rows(Path("map.csv"))
    assert (len(results), list(results[0])[:3]) == (2 * 3 * 2 * 4, ["budget", "recruit_reward", "seed"])
    assert ("hytasker gains over the better" in told, "6 cells" in told) == (True, True)


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["run", "--sample", "town", "--calls", "calls.csv"], "both name the data"),
        (["run", "--layers", "routes"], "Name their file"),
        (["run", "--layers", "roots", "--figure", "maps.png"], "areas, recruits"),
        (["sweep", "mu", "--by-values", "1,2"], "belong to no setting"),
        (["sweep", "mu", "--by", "gamma", "--methods", "par", "--figure", "map.png"], "needs opp, par"),
    ],
)
def test_flags_that_contradict_each_other_are_refused(hytasker, words, told):
    assert told in hytasker(*words, fails=True)

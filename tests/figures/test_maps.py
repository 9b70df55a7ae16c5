import io
from collections import Counter
from xml.etree import ElementTree

import pytest
from PIL import Image

from hytasker_core import HyTaskerError, Settings, compare, sample_city, save_figure
from hytasker_core.figures.charts.comparison import bar_charts
from hytasker_core.figures.export import MapPicture, picture_file
from hytasker_core.figures.scenes.outcomes import comparison_scenes, difference_scene, outcome_scene
from hytasker_core.model.outcome import Status
from hytasker_core.reports.caption import caption
from hytasker_core.simulation.day import play
from hytasker_core.storage.view import EXAMPLE_LAYERS, Layer
from tests.support.cities import random_city, street
from tests.support.scenarios import EDGES


@pytest.fixture(scope="module")
def comparison():
    return compare(sample_city(), Settings(budget=150))


def counts(scene):
    totals = Counter()
    for mark in scene.marks:
        totals.update({symbol.label: count for symbol, count in mark.symbols})
    return totals


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_a_tower_with_a_mix_shows_each_kind_and_tells_why():
    scenario = street(limit=2)
    (mixed,) = [m for m in outcome_scene(scenario.campaign, play(scenario, "par")).marks if m.place == 2]
    assert [(symbol.shape, count) for symbol, count in mixed.symbols] == [("square", 1), ("cross", 1)]
    assert mixed.tooltip == (
        "Tower C: 2 tasks",
        "t2: done by sent worker pat at 17:00",
        "t3: not done: the workers who could reach it were full",
    )


def test_the_bars_show_each_kind_of_task_and_where_the_money_went(comparison):
    def bars(comparison, chart):
        rows = ElementTree.fromstring(bar_charts(comparison))[chart].iterfind(".//div[@class='bar']")
        return [[(part.get("title"), part.get("style").split(";")[0]) for part in row.iter("span")] for row in rows]

    passing = comparison.outcomes["opp"].completed
    assert bars(comparison, 0)[0] == [
        (f"By recruits: {passing}", f"width:{passing / 90:.2%}"),
        (f"Not done: {90 - passing}", f"width:{1 - passing / 90:.2%}"),
    ]
    assert bars(comparison, 1)[0] == [("Recruits: 150", "width:100.00%")]
    assert bars(compare(sample_city(), Settings(budget=0), ["opp"]), 1) == [[]]


def test_the_difference_map_shows_what_only_one_method_did(comparison):
    opp, par = (
        {n for n, t in enumerate(comparison.outcomes[m].tasks) if t.status is not Status.UNDONE} for m in ("opp", "par")
    )
    shown = counts(difference_scene(comparison, "opp", "par"))
    assert (shown["Only OPP"], shown["Only PAR"], shown["Both"]) == (len(opp - par), len(par - opp), len(opp & par))


def test_the_figure_has_its_panels_counts_legend_scale_and_caption(comparison, tmp_path):
    save_figure(comparison, tmp_path / "maps.svg")
    found = texts((tmp_path / "maps.svg").read_bytes())
    assert [text for text in found if text.startswith("(")] == [
        "(a) Recruits only (OPP)",
        "(b) Sent workers only (PAR)",
        "(c) Both, by trial (BP-Hybrid)",
        "(d) Both, by plan (HyTasker)",
    ]
    assert f"{comparison.outcomes['opp'].completed} of 90 tasks, $150" in found
    assert (found.count("Not done"), found.count("2 km")) == (1, 4)
    assert caption(comparison) in " ".join(found)


def test_the_figure_keeps_true_proportions_far_from_the_equator():
    run = compare(random_city(0, lat=60), Settings(tasks=5), ["par"])
    (axes,) = MapPicture(scenes=comparison_scenes(run, ["par"])).figure().axes
    (x0, y0), (x1, y1) = axes.transData.transform([(0, 0), (1, 1)])
    assert x1 - x0 == pytest.approx(y1 - y0)


def test_the_png_is_300_dpi(comparison):
    image = Image.open(io.BytesIO(picture_file(MapPicture(scenes=comparison_scenes(comparison, ["par"])), "png")))
    assert (image.width, round(image.info["dpi"][0])) == (2100, 300)


def test_users_text_stays_text_in_the_figure(comparison):
    text = "$x$ <b>&</b> {{7*7}} $\\frac$"
    picture = MapPicture(scenes=comparison_scenes(comparison, ["par"]), caption=text)
    assert text in " ".join(texts(picture_file(picture, "svg")))


@pytest.mark.parametrize("edge", ["one task", "one tower", "one spot", "date line", "nobody participatory"])
@pytest.mark.parametrize("layers", [EXAMPLE_LAYERS, tuple(Layer)], ids=["shading", "areas"])
def test_an_edge_can_be_drawn(edge, layers):
    dataset, settings = EDGES[edge]
    run = compare(dataset, Settings(**settings))
    picture = MapPicture(scenes=comparison_scenes(run, run.outcomes, layers), caption=caption(run))
    assert picture_file(picture, "pdf").startswith(b"%PDF")


def test_an_unknown_ending_is_refused(comparison, tmp_path):
    with pytest.raises(HyTaskerError, match=r"\.png, \.svg, \.pdf, \.html"):
        save_figure(comparison, tmp_path / "maps.bmp")

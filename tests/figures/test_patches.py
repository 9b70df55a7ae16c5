"""The shading of where people are, and the towers' areas."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from hytasker_core import Settings, compare, sample_city
from hytasker_core.experiments.crowds import NEAR_DENSITY, Crowd, reach_degrees
from hytasker_core.figures import palette
from hytasker_core.figures.scenes.outcomes import comparison_scenes
from hytasker_core.figures.scenes.patches import task_areas
from hytasker_core.model.outcome import Status, TaskResult
from hytasker_core.storage.view import EXAMPLE_LAYERS
from tests.support.cities import city

BLUE = palette.PEOPLE_TO_RECRUIT.colour
ORANGE = palette.PEOPLE_TO_SEND.colour


@pytest.fixture(scope="module")
def comparison():
    return compare(sample_city(), Settings(budget=300, gamma=0.9))


def covers(patch, lat, lon):
    """By the even-odd rule, as both renderers fill."""
    return sum(shapely.contains_xy(shapely.Polygon(ring), lat, lon).astype(int) for ring in patch.rings) % 2 == 1


def tinted(scene, colour):
    layers = [covers(patch, scene.places.lat, scene.places.lon) for patch in scene.patches if patch.colour == colour]
    return np.any(layers, axis=0) if layers else np.zeros(len(scene.places), dtype=bool)


def test_one_person_gives_a_bump_of_height_one(comparison):
    crowd = Crowd(comparison.campaign.places, np.array([3]))
    lat, lon = crowd.places.lat[[3]], crowd.places.lon[[3]]
    assert crowd.density_on(lat + np.array([0, reach_degrees(crowd.places)]), lon).ravel() == pytest.approx(
        [1, np.exp(-0.5)]
    )
    assert replace(crowd, stands_at=np.array([3, 3])).density_at(np.array([3])) == pytest.approx([2])


def test_the_two_tints_never_overlap_and_the_orange_is_where_the_sentence_says(comparison):
    recruits_only, sent_only, mixed = comparison_scenes(comparison, ["opp", "par", "hytasker"], EXAMPLE_LAYERS)
    assert (tinted(recruits_only, ORANGE).any(), tinted(sent_only, BLUE).any()) == (False, False)
    assert not (tinted(mixed, BLUE) & tinted(mixed, ORANGE)).any()
    crowd = Crowd.to_send(comparison.campaign, comparison.accepts)
    thickness = crowd.density_at(np.arange(len(crowd.places))) / crowd.usual_density
    is_clear_cut = abs(thickness - 1) > 0.1
    assert (tinted(mixed, ORANGE) == (thickness > 1))[is_clear_cut].all()
    assert tinted(mixed, BLUE).sum() > 20 < tinted(mixed, ORANGE).sum()
    assert crowd.usual_density >= NEAR_DENSITY


def test_those_who_decline_are_not_shaded():
    nobody = compare(sample_city(), Settings(mu=0, sigma=0), ["par"])
    assert comparison_scenes(nobody, ["par"], EXAMPLE_LAYERS)[0].patches == ()


def test_a_towers_area_has_the_colour_of_who_did_its_tasks(comparison):
    campaign = comparison.campaign
    results = comparison.outcomes["hytasker"].tasks
    patches = {patch.colour: patch for patch in task_areas(campaign, results)}
    colours = {Status.OPPORTUNISTIC: palette.BLUE, Status.PARTICIPATORY: palette.ORANGE, Status.UNDONE: palette.GREY}
    for tower in range(len(campaign.towers)):
        here = {colours[result.status] for result, at in zip(results, campaign.tasks.place, strict=True) if at == tower}
        spot = campaign.places.lat[tower], campaign.places.lon[tower]
        under = {colour for colour, patch in patches.items() if covers(patch, *spot)}
        assert under == here or (len(here) > 1 and under < here)


def test_an_area_with_a_mix_is_cut_into_a_strip_for_each_kind(comparison):
    campaign = comparison.campaign
    fullest = np.bincount(campaign.tasks.place).argmax()
    results = [TaskResult(Status.UNDONE)] * len(campaign.tasks)
    first, second, *_ = np.flatnonzero(campaign.tasks.place == fullest)
    results[first], results[second] = TaskResult(Status.OPPORTUNISTIC), TaskResult(Status.PARTICIPATORY)
    rings = {patch.colour: patch.rings for patch in task_areas(campaign, results)}
    (blue,), (orange,) = rings[palette.BLUE], rings[palette.ORANGE]
    assert np.ptp(blue[:, 1]) == pytest.approx(np.ptp(orange[:, 1]))
    assert blue[:, 1].max() == pytest.approx(orange[:, 1].min())


def test_areas_stay_in_sight_where_each_mast_has_several_antennas():
    towers = {f"{mast}{side}": (mast + side / 1000, mast % 3) for mast in range(9) for side in range(3)}
    calls = [("u", number, clock, tower) for number in range(3) for clock in ("08:00", "17:59") for tower in towers]
    run = compare(city(towers, calls), Settings(tasks=27), ["opp"])
    (patch,) = task_areas(run.campaign, run.outcomes["opp"].tasks)
    assert max(np.ptp(ring[:, 0]) for ring in patch.rings) * 111 > 0.5

"""No symbol hides another in print."""

from itertools import combinations

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.collections import PathCollection

from hytasker_core import Settings, compare, sample_city
from hytasker_core.figures.export import MapPicture
from hytasker_core.figures.maps.spacing import nudges
from hytasker_core.figures.scenes.outcomes import comparison_scenes

FRAME = np.array([-9, -9, 9, 9])
NONE = np.empty((0, 4))


def test_what_is_clear_stays_and_the_later_of_two_moves_as_little_as_it_can():
    boxes = np.array([[0, 0, 1, 1], [0.75, 0, 1.75, 1], [5, 5, 6, 6]])
    assert nudges(boxes, NONE, FRAME).tolist() == [[0, 0], [0.25, 0], [0, 0]]


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.tuples(*[st.integers(-8, 8)] * 2, st.integers(2, 8)), max_size=40))
def test_any_crowd_comes_apart_within_the_frame(squares):
    boxes = np.array([(x, y, x + side, y + side) for x, y, side in squares]).reshape(-1, 4) / 5
    obstacle = np.array([[0, 0, 0.3, 0.3]])
    moved = boxes + np.tile(nudges(boxes, obstacle, FRAME), 2)
    shapes = shapely.box(*np.vstack([obstacle, moved]).T)
    assert max((a.intersection(b).area for a, b in combinations(shapes, 2)), default=0) < 1e-9
    assert np.abs(moved).max(initial=0) <= 9


@pytest.mark.parametrize("tasks", [90, 400])
def test_the_ink_of_a_saved_figure_never_overlaps(tasks):
    run = compare(sample_city(), Settings(budget=200, tasks=tasks), ["opp", "hytasker"])
    figure = MapPicture(scenes=comparison_scenes(run, run.outcomes, ["routes", "recruits"])).figure()
    figure.draw_without_rendering()
    for axes in figure.axes:
        _dots, *symbols = (one for one in axes.collections if isinstance(one, PathCollection))
        shapes = [
            shapely.Polygon(centre + one.get_paths()[0].vertices * np.sqrt(size) * figure.dpi / 72)
            for one in symbols
            for centre, size in zip(axes.transData.transform(one.get_offsets()), one.get_sizes(), strict=True)
        ]
        assert len(shapes) > 50
        assert shapely.STRtree(shapes).query(shapes, "intersects").shape[1] == len(shapes)


def test_a_crowd_at_the_edge_stays_in_a_frame_that_has_room():
    boxes = np.tile([-0.54, -0.54, 0.54, 0.54], (300, 1))
    moved = boxes + np.tile(nudges(boxes, np.empty((0, 4)), np.array([-1, -1, 40, 40])), 2)
    assert moved.min() >= -1

import io

import numpy as np
import pytest
from PIL import Image, ImageColor
from scipy import ndimage

from hytasker_core import HyTaskerError
from hytasker_core.figures import animation, palette
from hytasker_core.figures.maps.day_frames import DayFrames
from hytasker_core.figures.maps.map_picture import MapPicture
from hytasker_core.figures.picture import Shape
from hytasker_core.figures.printing import print_style
from hytasker_core.figures.scenes.outcomes import outcome_scene
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.simulation.day import play
from tests.support.cities import street

LEAST_SYMBOL_PIXELS = 150


@pytest.fixture(autouse=True)
def few_frames(monkeypatch):
    monkeypatch.setattr(animation, "_FRAME_COUNT", 10)


@pytest.fixture(scope="module")
def picture():
    """On the first map recruits do C at 09:15 and E at 17:40. On the second Pat does B and then one task at C."""
    scenario = street(limit=2, test_day=[("olga", 2, "09:15", "C"), ("omar", 2, "17:40", "E")])
    return MapPicture(scenes=[outcome_scene(scenario.campaign, play(scenario, method)) for method in ("opp", "par")])


def frames_of(gif):
    image = Image.open(io.BytesIO(gif))
    frames = []
    for number in range(image.n_frames):
        image.seek(number)
        frames.append(np.array(image.convert("RGB")))
    return frames, image.info["duration"]


def symbols_in(frame, colour):
    """Count the blobs of exactly this colour. Lines, such as the bar under the clock, are too thin to count."""
    has_colour = (frame == ImageColor.getrgb(colour)).all(axis=2)
    blobs, _ = ndimage.label(has_colour)
    return sum(
        min(has_colour[box].shape) > 10 and has_colour[box].sum() > LEAST_SYMBOL_PIXELS
        for box in ndimage.find_objects(blobs)
    )


def test_the_gif_ticks_tasks_off_in_true_colours_and_holds_the_result(picture):
    frames, last_duration = frames_of(animation.day_gif(picture, Shape.SLIDE))
    height, width, _ = frames[0].shape
    assert (width / height, last_duration) == (16 / 9, 4000)
    # The frames are at 08:00, 09:48 and so on to 17:00, then at 17:12, 17:24, 17:36 and 17:48, and the result.
    # The legend has one symbol of each kind.
    assert [symbols_in(frame, palette.BLUE) - 1 for frame in frames] == [0, *[1] * 8, 2, 2]
    assert [symbols_in(frame, palette.ORANGE) - 1 for frame in frames] == [*[0] * 8, 1, 1, 2]


def test_each_map_has_a_running_score(picture):

    with print_style():
        frames = DayFrames(picture, Shape.PAPER, pixel_count=100_000)
        frames.at(0.8)
    texts = [text.get_text() for text in frames._page.figure.texts if text.get_visible()]
    assert [text for text in texts if " of 4" in text] == ["2 of 4 so far", "1 of 4 so far"]


def test_a_gif_that_would_be_too_large_is_made_smaller(picture, monkeypatch):
    monkeypatch.setattr(animation, "_PIXEL_COUNT", 200_000)
    usual = animation.day_gif(picture, Shape.SLIDE)
    monkeypatch.setattr(animation, "MAX_BYTES", len(usual) - 1)
    assert len(animation.day_gif(picture, Shape.SLIDE)) < len(usual)


def test_maps_with_no_day_are_refused(picture):
    with pytest.raises(HyTaskerError, match="no played day"):
        animation.day_gif(MapPicture(scenes=[Scene(picture.scenes[0].places)]), Shape.SLIDE)

"""Save the day of some maps as a GIF: tasks are ticked off, workers travel, and the result stays for a while."""

import io
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from PIL import Image, ImageColor
from scipy.spatial import KDTree

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.figures import palette
from hytasker_core.figures.maps.map_picture import MapPicture
from hytasker_core.figures.picture import Shape
from hytasker_core.figures.scenes.scene import Scene, can_be_played, joint_legend

MAX_BYTES = 4_900_000
"""Many sites and mail servers take no more than 5 MB."""
_PIXEL_COUNT = 1600 * 900
_FRAME_COUNT = 80
_PLAYING_MS = 12_000
_RESULT_MS = 4000
_SHRINK_FACTOR = 0.7
"""A GIF that comes out too large is made again with this share of its pixels, and of its frames."""
_UNCHANGED = 255
"""The transparent colour's number. The others are the frames' colours."""
_SAMPLED_PROGRESS = (0.0, 0.8)
"""The colours are chosen to suit these frames and the last."""


def day_gif(picture: MapPicture, shape: Shape) -> bytes:
    """Draw the picture's day as a GIF of at most `MAX_BYTES`. Raises `HyTaskerError` unless it `can_be_played`."""
    if not can_be_played(picture.scenes):
        raise HyTaskerError("These maps show no played day, so they cannot be saved as a GIF. Save them as .png.")
    share = 1.0
    while True:
        gif = _gif(picture, shape, round(share * _PIXEL_COUNT), max(round(share * _FRAME_COUNT), 1))
        if len(gif) <= MAX_BYTES:
            return gif
        share *= _SHRINK_FACTOR


def _gif(picture: MapPicture, shape: Shape, pixel_count: int, frame_count: int) -> bytes:
    from hytasker_core.figures.maps.day_frames import DayFrames  # Matplotlib is slow to import.
    from hytasker_core.figures.printing import print_style

    with print_style():
        frames = DayFrames(picture, shape, pixel_count)
        samples = [frames.result, *map(frames.at, _SAMPLED_PROGRESS)]
    colours = _Colours(_exact_colours(picture.scenes), samples)

    def drawn_frames() -> Iterator[Image.Image]:
        for number in range(frame_count):
            with print_style():  # For each frame, so that others' figures need not wait for the whole GIF.
                frame = frames.at(number / frame_count)
            yield frame
        yield frames.result

    first, *later = _changes(drawn_frames(), colours)
    file = io.BytesIO()
    first.save(
        file,
        "GIF",
        save_all=True,
        append_images=later,
        duration=[round(_PLAYING_MS / frame_count, -1)] * frame_count + [_RESULT_MS],
        loop=0,
        transparency=_UNCHANGED,
        disposal=1,  # Each frame is laid over the one before.
        optimize=False,
    )
    return file.getvalue()


def _exact_colours(scenes: Sequence[Scene]) -> list[str]:
    """List the colours that mean something, which a GIF's few must hold exactly."""
    symbols = (*joint_legend(scenes), palette.WAITING)
    scenery = [paint.light for paint in palette.SCENERY_PAINT.values()]
    colours = [palette.WHITE, palette.BLACK, palette.PRINT_INK, *palette.ROUTE_COLOURS, *scenery]
    return colours + [symbol.colour for symbol in symbols if symbol.colour != palette.INK]


class _Colours:
    """The one table of colours of all frames, so that nothing flickers.

    Pillow can map a frame to a table too, but only roughly: it may swap an exact colour for a neighbour.
    """

    def __init__(self, exact: Sequence[str], samples: Sequence[Image.Image]) -> None:
        exact_rows = np.unique([ImageColor.getrgb(colour) for colour in exact], axis=0)
        all_samples = Image.fromarray(np.vstack([np.asarray(sample)[::2, ::2] for sample in samples]))
        common = all_samples.quantize(_UNCHANGED - len(exact_rows), Image.Quantize.MAXCOVERAGE, kmeans=1)
        self.table = np.vstack([exact_rows, np.reshape(common.getpalette() or [], (-1, 3))]).astype(np.uint8)
        self._nearest = KDTree(self.table)

    def numbers_of(self, pixels: np.ndarray) -> np.ndarray:
        """Give the number of the nearest colour to each row of red, green and blue."""
        codes = pixels.astype(np.int32) @ (1 << 16, 1 << 8, 1)
        _, examples, kinds = np.unique(codes, return_index=True, return_inverse=True)
        _, numbers = self._nearest.query(pixels[examples])
        return np.asarray(numbers[kinds], dtype=np.uint8)


def _changes(frames: Iterable[Image.Image], colours: _Colours) -> Iterator[Image.Image]:
    """Give each frame in the table's colours, transparent where it is as the one before. That takes little room."""
    before = None
    for frame in frames:
        pixels = np.asarray(frame)
        has_changed = np.ones(pixels.shape[:2], dtype=bool)
        if before is not None:
            red, green, blue = np.moveaxis(pixels != before, 2, 0)
            has_changed = red | green | blue
        numbers = np.full(has_changed.shape, _UNCHANGED, dtype=np.uint8)
        numbers[has_changed] = colours.numbers_of(pixels[has_changed])
        image = Image.fromarray(numbers)
        image.putpalette(colours.table.tobytes().ljust(3 * 256, b"\0"))
        yield image
        before = pixels

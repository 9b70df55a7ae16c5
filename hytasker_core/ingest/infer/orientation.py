"""Complete the guess at a table's coordinates: their unit, which is the latitude, and their side of the globe."""

from dataclasses import replace

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import shortened
from hytasker_core.geo.globe import SAMPLE_TOWN_AT, km_apart, nearest
from hytasker_core.geo.places import Places
from hytasker_core.ingest.infer.axis_order import MIN_LAND_SHARE, settle_axis_order
from hytasker_core.ingest.infer.coordinate_guess import (
    HEMISPHERES,
    MOSTLY,
    CoordinateGuess,
    Overrides,
    are_degrees,
    rough_position,
)
from hytasker_core.ingest.mapping.coordinate_text import hemisphere_at, in_hemisphere
from hytasker_core.ingest.values.projections import Projection, code_in, common_projections
from hytasker_core.ingest.values.zones import share_on_land
from hytasker_core.ingest.vocabulary.coordinate_names import grids_in_name, is_northing_name, scale_in_name

SCALES = {"E7": 1e7, "E6": 1e6, "E5": 1e5, "semicircles": 2**31 / 180, "arcseconds": 3600, "mas": 3.6e6}
"""Units per degree in files that hold whole numbers. "mas" is thousandths of an arcsecond."""

_MAX_METRES = 2.1e7
"""No projection has larger numbers."""
_TOWN_KM = 50


def complete_format(guess: CoordinateGuess, overrides: Overrides) -> CoordinateGuess:
    """The guess with all the steps that convert its numbers to degrees. Raises where the user must say more."""
    if overrides.lat_first is not None:
        if overrides.lat_first != guess.format.lat_first:
            guess = guess.swapped()
        guess = replace(guess, is_named=True, remark=" (as told)")
    guess = _with_unit(guess, overrides)
    lat, lon = guess.sampled
    if not len(lat):
        return guess
    only_lacks_signs = overrides.hemisphere and guess.is_named and are_degrees(lat, lon)
    if overrides.lat_first is None and not only_lacks_signs:
        guess = settle_axis_order(guess, overrides)
    if overrides.hemisphere:
        written = replace(guess.format, hemisphere=overrides.hemisphere)
        return replace(guess, format=written, remark=f" ({overrides.hemisphere}, as told)")
    if issue := _place_issue(guess, overrides):
        return guess.with_issue(issue)
    return guess


def _with_unit(guess: CoordinateGuess, overrides: Overrides) -> CoordinateGuess:
    """Settle whether the numbers are degrees, scaled degrees, or metres in a projection."""
    if overrides.coordinates_in:
        return _converted(guess, overrides.coordinates_in)
    lat, lon = guess.sampled
    if not len(lat) or _are_degrees_in_any_order(lat, lon):
        return guess
    if unit := guess.named_projection or scale_in_name(guess.lat_label):
        return _converted(guess, unit)
    return _with_unnamed_scale(guess, overrides)


def _are_degrees_in_any_order(lat: Floats, lon: Floats) -> bool:
    """Whether most pairs are degrees, though any number of them may be swapped."""
    return are_degrees(*np.sort(np.abs([lat, lon]), axis=0))


def _with_unnamed_scale(guess: CoordinateGuess, overrides: Overrides) -> CoordinateGuess:
    """Read numbers that are not degrees by the first scale that makes sense of them, unless they may be metres."""
    lat, lon = guess.sampled
    scales = []
    if guess.is_named and not is_northing_name(guess.lat_label) and not np.any(lat % 1):
        scales = [name for name, size in SCALES.items() if _are_plausible(lat / size, lon / size, overrides.near)]
    answers = []
    for scale in scales:
        position = rough_position(lat[0] / SCALES[scale], lon[0] / SCALES[scale])
        answers.append(Remedy.for_file(overrides.file_kind, f"{scale}: {position}", coordinates_in=scale))

    finding = f"In {guess.table.name}, {guess.labels} hold numbers such as {lat[0]:.10g}, {lon[0]:.10g}"
    may_be_metres = (
        "may be metres. If so, choose their projection, or give its EPSG code",
        Remedy.for_file(overrides.file_kind, coordinates_in="EPSG:32618"),
        ", or convert them to degrees.",
    )
    if codes := grids_in_name(guess.labels):
        grid = Remedy.for_file(overrides.file_kind, common_projections()[codes[0]], coordinates_in=codes[0])
        question = f"{finding}, which look like metres. Is this their projection? If not, choose another."
        raise QuestionError(Issue("not-degrees", question, answers=[grid]))
    if not scales:
        raise HyTaskerError(Issue("not-degrees", f"{finding}, which are not degrees and ", *may_be_metres))
    if overrides.near:
        return _converted(guess, scales[0])
    if max(np.abs(lat).max(), np.abs(lon).max()) < _MAX_METRES:
        question = " Or are they degrees without their decimal point?"
        raise QuestionError(Issue("not-degrees", f"{finding}. They ", *may_be_metres, question, answers=answers))
    question = f"{finding}. They were read as degrees in {scales[0]}. Is that the right place?"
    return _converted(guess, scales[0]).with_issue(Issue("scaled-degrees", question, answers=answers))


def _are_plausible(lat: Floats, lon: Floats, near: Places | None) -> bool:
    """Whether these are degrees that lie in the same town as the `near` places, or on land if there are none."""
    if not are_degrees(lat, lon) or np.median(np.abs(lon)) > 180:
        return False
    if near:
        _, km = nearest(near, lat, lon)
        return bool(np.median(km) < _TOWN_KM)
    return share_on_land(lat, lon) > MOSTLY


def _converted(guess: CoordinateGuess, unit: str) -> CoordinateGuess:
    """The guess with its numbers read in a unit: the name of a scale, or the code of a projection."""
    file = guess.table.name
    sizes = {name.lower(): size for name, size in SCALES.items()}
    if size := sizes.get(unit.lower()):
        guess = replace(guess, format=replace(guess.format, units_per_degree=size), remark=f" (in {unit})")
    elif code := code_in(unit):
        if not guess.is_named:
            guess = replace(guess.swapped(), is_named=True)  # Eastings come first.
        remark = f" (from {Projection.defined_by(code, file).name})"
        guess = replace(guess, format=replace(guess.format, projection=code), remark=remark)
    else:
        raise HyTaskerError(
            f"Coordinates cannot be in {shortened(unit)!r}. Give a code such as EPSG:32618, or {', '.join(SCALES)}."
        )
    if not _are_degrees_in_any_order(*guess.sampled):
        raise HyTaskerError(f"Read as {unit}, the coordinates of {file} are nowhere on Earth. Name another unit.")
    return guess


def _place_issue(guess: CoordinateGuess, overrides: Overrides) -> Notice | None:
    """Warn of coordinates that have no decimals, or that lie at sea. The sample town is at sea on purpose."""
    lat, lon = guess.sampled
    subject = f"In {guess.table.name}, {guess.labels}"
    if len(lat) > 2 and not np.any(lat % 1) and not np.any(lon % 1):
        return f"{subject} hold whole degrees only, which are up to 100 km out. Export the minutes or the decimals too."
    if (
        overrides.near
        or share_on_land(lat, lon) >= MIN_LAND_SHARE
        or km_apart(lat, lon, *SAMPLE_TOWN_AT).max() < _TOWN_KM
    ):
        return None

    signed_lon = (lon + 180) % 360 - 180  # Longitudes may run to 360.
    as_written = hemisphere_at(float(np.median(lat)), float(np.median(signed_lon)))
    answers = []
    for hemisphere in HEMISPHERES:
        north, east = in_hemisphere(lat, lon, hemisphere)
        if hemisphere != as_written and share_on_land(north, east) > MOSTLY:
            answers.append(Remedy.setting(f"At {rough_position(north[0], east[0])}", hemisphere=hemisphere))
    if overrides.lat_first is None and share_on_land(lon, lat) > MOSTLY:
        label = f"Swapped: {rough_position(lon[0], lat[0])}"
        answers.append(Remedy.setting(label, lat_first=not guess.format.lat_first))
    answers.append(Remedy.setting("At sea", hemisphere=as_written))
    question = (
        f"{subject} put the places at sea, around {rough_position(lat[0], lon[0])}. A minus sign for the southern or "
        "the western hemisphere may be lost. Where are they?"
    )
    return Issue("places-at-sea", question, answers=answers)

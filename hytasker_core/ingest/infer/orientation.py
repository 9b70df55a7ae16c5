"""Make degrees of a table's coordinates, and settle which is the latitude and on which side of the globe."""

import re
from dataclasses import dataclass, replace

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import shortened
from hytasker_core.geo.globe import SAMPLE_TOWN_AT, km_apart, nearest
from hytasker_core.geo.places import Places, Towers
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.infer.coordinates import MOSTLY, Coordinates, are_degrees
from hytasker_core.ingest.values.numbers import column_of_degrees, column_of_numbers, compass_letter, text_of_numbers
from hytasker_core.ingest.values.projections import Projection, code_in
from hytasker_core.ingest.values.text import sample
from hytasker_core.ingest.values.zones import share_on_land

SCALES = {"E7": 1e7, "E6": 1e6, "E5": 1e5, "semicircles": 2**31 / 180, "arcseconds": 3600, "mas": 3.6e6}
"""What a degree is worth in files that hold whole numbers. The last is thousandths of an arcsecond."""
HEMISPHERES = ("NE", "NW", "SE", "SW")

_SCALE_IN_NAME = {"E7": r"e7|10\^?7", "E6": r"e6|micro|10\^?6|[uµ]deg", "E5": r"e5|10\^?5", "semicircles": "semicircle"}
_MOST_METRES = 2.1e7
_HARDLY = 0.2
_TOWN_KM = 50


@dataclass(frozen=True)
class Overrides:
    """What is known of a file's coordinates from outside it."""

    file: str
    kind: str
    """The kind of file: calls, towers, task or roster."""
    coordinates_in: str | None = None
    lat_first: bool | None = None
    hemisphere: str | None = None
    near: Places | None = None
    """Known places that the places should be among."""

    @classmethod
    def by(cls, choices: Choices, file: str, kind: str, near: Towers | None = None) -> "Overrides":
        return cls(file, kind, getattr(choices, kind).coordinates_in, choices.lat_first, choices.hemisphere, near)


def oriented(pair: Coordinates, told: Overrides) -> Coordinates:
    """Names are believed unless they put the places where nobody lives."""
    if told.lat_first is not None:
        pair = replace(pair if told.lat_first == pair.lat_first else pair.swapped(), is_named=True, reason=" (as told)")
    pair = _in_degrees(pair, told)
    lat, lon = pair.sampled
    if not len(lat):
        return pair
    if told.lat_first is None and not (told.hemisphere and pair.is_named and are_degrees(lat, lon)):
        pair = _in_order(pair, *(_signed(lat, lon, told.hemisphere) if told.hemisphere else (lat, lon)), told)
    if told.hemisphere:
        north, east = _signed(column_of_degrees(pair.lat), column_of_degrees(pair.lon), told.hemisphere)
        reason = f" ({told.hemisphere}, as told)"
        return replace(pair, lat=text_of_numbers(north), lon=text_of_numbers(east), reason=reason)
    return replace(pair, warnings=(*pair.warnings, *_place_doubts(pair, told)))


def _in_degrees(pair: Coordinates, told: Overrides) -> Coordinates:
    named = (unit for unit, sign in _SCALE_IN_NAME.items() if re.search(sign, pair.labels[0], re.IGNORECASE))
    if told.coordinates_in:
        return _converted(pair, told.coordinates_in, told)
    lat, lon = pair.sampled
    if not len(lat) or are_degrees(lat, lon) or are_degrees(lon, lat):
        return pair
    if unit := pair.projection or next(named, ""):
        return _converted(pair, unit, told)
    are_whole = pair.is_named and not re.fullmatch(r"(?i)y|.*northing.*", pair.labels[0]) and not np.any(lat % 1)
    fitting = [unit for unit, scale in SCALES.items() if are_whole and _could_be(lat / scale, lon / scale, told)]
    answers = [
        Remedy.for_file(
            told.kind, f"{unit}: {_place(lat[0] / SCALES[unit], lon[0] / SCALES[unit])}", coordinates_in=unit
        )
        for unit in fitting
    ]
    finding = f"In {told.file}, {' and '.join(pair.labels)} hold numbers such as {lat[0]:.10g}, {lon[0]:.10g}"
    example = Remedy.for_file(told.kind, coordinates_in="EPSG:32618")
    mend = ("may be metres. If so, name their projection by its EPSG code", example, ", or convert them to degrees.")
    if not fitting:
        raise HyTaskerError(Issue("not-degrees", f"{finding}, which are not degrees and ", *mend))
    if not told.near and max(np.abs(lat).max(), np.abs(lon).max()) < _MOST_METRES:
        question = " Or are they degrees without their decimal point?"
        raise QuestionError(Issue("not-degrees", f"{finding}. They ", *mend, question, answers=answers))
    doubt = Issue(
        "scaled-degrees",
        f"{finding}. They were read as degrees in {fitting[0]}. Is that the right place?",
        answers=answers,
    )
    converted = _converted(pair, fitting[0], told)
    return converted if told.near else replace(converted, warnings=(*pair.warnings, doubt))


def _could_be(lat: Floats, lon: Floats, told: Overrides) -> bool:
    if not are_degrees(lat, lon) or np.median(np.abs(lon)) > 180:
        return False
    return (
        bool(np.median(nearest(told.near, lat, lon)[1]) < _TOWN_KM) if told.near else share_on_land(lat, lon) > MOSTLY
    )


def _converted(pair: Coordinates, unit: str, told: Overrides) -> Coordinates:
    if scale := {name.lower(): scale for name, scale in SCALES.items()}.get(unit.lower()):
        lat, lon = (np.round(column_of_numbers(text) / scale, 7) for text in (pair.lat, pair.lon))
        reason = f" (in {unit})"
    elif code := code_in(unit):
        pair = pair if pair.is_named else replace(pair.swapped(), is_named=True)  # Eastings come first.
        projection = Projection.defined_by(code, told.file)
        lon, lat = projection.degrees(column_of_degrees(pair.lon), column_of_degrees(pair.lat))
        reason = f" (from {projection.name})"
    else:
        raise HyTaskerError(
            f"Coordinates cannot be in {shortened(unit)!r}. Give a code such as EPSG:32618, or {', '.join(SCALES)}."
        )
    converted = replace(pair, lat=text_of_numbers(lat), lon=text_of_numbers(lon), reason=reason)
    if not any(are_degrees(*order) for order in (converted.sampled, converted.swapped().sampled)):
        raise HyTaskerError(f"Read as {unit}, the coordinates of {told.file} are nowhere on Earth. Name another unit.")
    return converted


def _in_order(pair: Coordinates, lat: Floats, lon: Floats, told: Overrides) -> Coordinates:
    is_right, reason = _proof(pair, lat, lon, told.near)
    if is_right is None:
        if pair.is_named and np.median(lat) > -60:
            return pair
        is_right, reason = _likelihood(lat, lon), "the other order is at sea or on polar ice"
    if pair.is_named and is_right is not False:
        return pair
    if is_right is None:
        raise QuestionError(
            Issue(
                "latitude-or-longitude-first",
                f"{told.file} has places such as {lat[0]:g}, {lon[0]:g}, and nothing tells which is which. "
                "Does the latitude or the longitude come first?",
                answers=[
                    Remedy.setting(f"Latitude first: {_place(lat[0], lon[0])}", lat_first=True),
                    Remedy.setting(f"Longitude first: {_place(lon[0], lat[0])}", lat_first=False),
                ],
            )
        )
    settled = replace(pair if is_right else pair.swapped(), reason=f"{pair.reason} ({reason})")
    swap = f"In {told.file}, {pair.labels[0]} and {pair.labels[1]} are swapped: {reason}. They were swapped back."
    return replace(settled, warnings=(*pair.warnings, swap)) if pair.is_named else settled


def _proof(pair: Coordinates, lat: Floats, lon: Floats, near: Places | None) -> tuple[bool | None, str]:
    letters = {compass_letter(value) for value in sample(pair.lat)} - {""}
    if letters and (letters <= set("NS") or not letters & set("NS")):
        return letters <= set("NS"), "by the compass letters"
    if are_degrees(lat, lon) != are_degrees(lon, lat):
        return are_degrees(lat, lon), "no latitude is above 90"
    if near is not None:
        as_given, swapped = (np.median(nearest(near, *order)[1]) for order in ((lat, lon), (lon, lat)))
        return bool(as_given <= 10 * swapped), f"the other order is far from every {near.noun}"
    return None, ""


def _likelihood(lat: Floats, lon: Floats) -> bool | None:
    as_given, swapped = share_on_land(lat, lon), share_on_land(lon, lat)
    if max(as_given, swapped) > MOSTLY and min(as_given, swapped) < _HARDLY:
        return as_given > swapped
    return None


def _place_doubts(pair: Coordinates, told: Overrides) -> list[Notice]:
    lat, lon = pair.sampled
    columns = f"In {told.file}, {' and '.join(pair.labels)}"
    if len(lat) > 2 and not np.any(lat % 1) and not np.any(lon % 1):
        return [
            f"{columns} hold whole degrees only, which are up to 100 km out. Export the minutes or the decimals too."
        ]
    if told.near or share_on_land(lat, lon) >= _HARDLY or km_apart(lat, lon, *SAMPLE_TOWN_AT).max() < _TOWN_KM:
        return []
    own = "NS"[int(np.median(lat) < 0)] + "EW"[int(np.median((lon + 180) % 360) < 180)]
    places = {side: _signed(lat, lon, side) for side in HEMISPHERES}
    answers = [
        Remedy.setting(f"At {_place(north[0], east[0])}", hemisphere=side)
        for side, (north, east) in places.items()
        if side != own and share_on_land(north, east) > MOSTLY
    ]
    if told.lat_first is None and share_on_land(lon, lat) > MOSTLY:
        answers.append(Remedy.setting(f"Swapped: {_place(lon[0], lat[0])}", lat_first=not pair.lat_first))
    question = (
        f"{columns} put the places at sea, around {_place(lat[0], lon[0])}. A minus sign for the southern or the "
        "western hemisphere may be lost. Where are they?"
    )
    return [Issue("places-at-sea", question, answers=[*answers, Remedy.setting("At sea", hemisphere=own)])]


def _signed(lat: Floats, lon: Floats, hemisphere: str) -> tuple[Floats, Floats]:
    """A coordinate that has signs of its own keeps them."""
    north, east = (
        -values if letter in "SW" and not np.any(values < 0) and not np.any(values > 180) else values
        for values, letter in zip((lat, lon), hemisphere, strict=True)
    )
    return north, east


def _place(lat: float, lon: float) -> str:
    return f"{abs(lat):.1f}°{'NS'[int(lat < 0)]} {abs(lon):.1f}°{'EW'[int(lon < 0)]}"

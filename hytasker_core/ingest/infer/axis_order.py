"""Settle which of a table's two coordinates is the latitude. Names are trusted unless the positions disagree."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.errors import QuestionError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.geo.globe import nearest
from hytasker_core.geo.places import Places
from hytasker_core.ingest.infer.coordinate_guess import MOSTLY, CoordinateGuess, Overrides, are_degrees, rough_position
from hytasker_core.ingest.mapping.coordinate_text import in_hemisphere
from hytasker_core.ingest.values.numbers import compass_letter
from hytasker_core.ingest.values.text import sample_cells
from hytasker_core.ingest.values.zones import share_on_land

MIN_LAND_SHARE = 0.2
"""The share of places on land below which a file is taken to be at sea."""
_ANTARCTIC_LAT = -60
_FAR_TIMES = 10
"""The guessed order is wrong if it is over this many times as far from the known places as the swapped order."""


class _Verdict(NamedTuple):
    is_right: bool
    """Whether the guess has the coordinates in the right order."""
    reason: str


def settle_axis_order(guess: CoordinateGuess, overrides: Overrides) -> CoordinateGuess:
    """The guess, swapped if need be. Raises `QuestionError` if nothing shows the order."""
    lat, lon = guess.sampled
    if overrides.hemisphere:
        lat, lon = in_hemisphere(lat, lon, overrides.hemisphere)
    verdict = _by_direct_evidence(guess, lat, lon, overrides.near)
    if verdict is None:
        if guess.is_named and np.median(lat) > _ANTARCTIC_LAT:
            return guess
        verdict = _by_land(lat, lon)
    if guess.is_named and (verdict is None or verdict.is_right):
        return guess
    if verdict is None:
        raise QuestionError(_order_question(guess.table.name, lat[0], lon[0]))
    if guess.is_chosen:
        return guess.with_issue(
            f"In {guess.table.name}, {guess.labels} were read as chosen, but may be swapped. Check the map."
        )
    settled = replace(guess, remark=f"{guess.remark} ({verdict.reason})")
    if not verdict.is_right:
        settled = settled.swapped()
    if guess.is_named:
        warning = f"In {guess.table.name}, {guess.labels} are swapped: {verdict.reason}. They were swapped back."
        return settled.with_issue(warning)
    return settled


def _by_direct_evidence(guess: CoordinateGuess, lat: Floats, lon: Floats, near: Places | None) -> _Verdict | None:
    """A verdict by compass letters, by the range of degrees, or by the distance to known places; else None."""
    letters = {compass_letter(cell) for cell in sample_cells(guess.text.lat)} - {""}
    if letters and (letters <= set("NS") or not letters & set("NS")):
        return _Verdict(letters <= set("NS"), "by the compass letters")
    if are_degrees(lat, lon) != are_degrees(lon, lat):
        return _Verdict(are_degrees(lat, lon), "no latitude is above 90")
    if near is None:
        return None
    km_as_guessed = np.median(nearest(near, lat, lon)[1])
    km_if_swapped = np.median(nearest(near, lon, lat)[1])
    return _Verdict(bool(km_as_guessed <= _FAR_TIMES * km_if_swapped), f"the other order is far from every {near.noun}")


def _by_land(lat: Floats, lon: Floats) -> _Verdict | None:
    """A verdict if only one order puts the places on habitable land; else None."""
    as_guessed = share_on_land(lat, lon)
    if_swapped = share_on_land(lon, lat)
    if max(as_guessed, if_swapped) > MOSTLY and min(as_guessed, if_swapped) < MIN_LAND_SHARE:
        return _Verdict(as_guessed > if_swapped, "the other order is at sea or on polar ice")
    return None


def _order_question(file: str, first: float, second: float) -> Issue:
    return Issue(
        "latitude-or-longitude-first",
        f"{file} has places such as {first:g}, {second:g}, and nothing tells which is which. "
        "Does the latitude or the longitude come first?",
        answers=[
            Remedy.setting(f"Latitude first: {rough_position(first, second)}", lat_first=True),
            Remedy.setting(f"Longitude first: {rough_position(second, first)}", lat_first=False),
        ],
    )

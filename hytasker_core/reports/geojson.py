"""The day's routes as GeoJSON, by RFC 7946."""

import json
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from hytasker_core.geo.places import standard_lon
from hytasker_core.geo.travel import Distance
from hytasker_core.planning.day import CampaignDay
from hytasker_core.reports.day import route_sheet

Spot = list[float]
"""Longitude and latitude."""


def routes_geojson(day: CampaignDay) -> bytes:
    """A line for each route and a point for each stop."""
    features = []
    for route, (_, stops) in zip(day.routes, route_sheet(day).groupby("worker", sort=False), strict=True):
        spots = stops[["lon", "lat"]].to_numpy().tolist()
        details = stops.drop(columns=["lat", "lon", "pay", "done"]).to_dict("records")
        who = {key: value for key, value in details[0].items() if key.startswith("worker")}
        facts = {
            "km": round(stops["km"].sum(), 3),
            "pay": stops["pay"].sum(),
            "tasks": [task for task in stops["task"] if task],
        }
        lat, lon = day.campaign.line(route.worker, route.tasks).T
        parts = cut_at_180(np.column_stack([standard_lon(lon), lat]).tolist())
        kind, line = ("LineString", parts[0]) if len(parts) == 1 else ("MultiLineString", parts)
        features.append(_feature(kind, line, who | facts))
        features += [_feature("Point", spot, detail) for spot, detail in zip(spots, details, strict=True)]
    scenery, on_streets = day.campaign.scenery, day.campaign.travel.distance is Distance.STREETS
    credit = {"attribution": scenery.credit} if scenery and on_streets else {}
    collection = {"type": "FeatureCollection", **credit, "features": features}
    return json.dumps(collection, indent=1, ensure_ascii=False).encode()


def cut_at_180(spots: Sequence[Spot]) -> list[list[Spot]]:
    """Split a line where it crosses the 180th meridian. Uncut, a map would draw it the long way round the world."""
    # A stop on the meridian itself belongs to the side that the line is on.
    side = next((lon for lon, _ in spots if abs(lon) < 180), 180)
    sided = [[side := math.copysign(180, side) if abs(lon) == 180 else lon, lat] for lon, lat in spots]
    parts = [[sided[0]]]
    for (lon, lat), (next_lon, next_lat) in pairwise(sided):
        if abs(next_lon - lon) > 180:
            edge = math.copysign(180, lon)
            crossing = round(lat + (next_lat - lat) * (edge - lon) / (next_lon + 2 * edge - lon), 7)
            parts[-1] += [[edge, crossing]] * (lon != edge)
            parts.append([[-edge, crossing]])
        parts[-1].append([next_lon, next_lat])
    return parts


def _feature(kind: str, coordinates: list[Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}

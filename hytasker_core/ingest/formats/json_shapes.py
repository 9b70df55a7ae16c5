"""Rewrite the geometry in JSON records (GeoJSON, ArcGIS, phones' timelines) as plain latitudes and longitudes.

Numbers have been parsed as strings.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any, TypeAlias

from hytasker_core.ingest.formats.shapes import position_cells

Record: TypeAlias = Mapping[str, Any]
"""A JSON object."""

_FILE_METADATA_KEYS = ("crs", "spatialReference", "bbox")
_GEOJSON_TYPE = re.compile("(Multi)?(Point|LineString|Polygon)|GeometryCollection")
_ARCGIS_TYPES = {"points": "MultiPoint", "paths": "MultiLineString", "rings": "Polygon"}


class ShapeConverter:
    """Converts the records of one file, and notes their projection and what kinds of shape they hold."""

    def __init__(self) -> None:
        self.projection = ""  # The definition that the file gives, if any.
        self.assumed: dict[str, str] = {}  # For the import report, by topic.

    def convert(self, record: Record) -> Record:
        """A record in which a shape has become a latitude and a longitude. Other records stay as they are."""
        if projection := _declared_projection(record):
            self.projection = projection
            record = {key: value for key, value in record.items() if key not in _FILE_METADATA_KEYS}
        if isinstance(path := record.get("timelinePath"), list):
            return {**record, "timelinePath": [_with_own_time(point, record) for point in path]}
        record_type = record.get("type")
        has_parts = "coordinates" in record or "geometries" in record
        if has_parts and isinstance(record_type, str) and _GEOJSON_TYPE.fullmatch(record_type):
            return position_cells(record)
        if record_type == "FeatureCollection":
            return {"features": record.get("features")}
        shape = record.get("geometry")
        fields = record.get("properties", record.get("attributes"))
        if record_type == "Feature" or (isinstance(shape, dict) and isinstance(fields, dict)):
            return self._convert_feature(record, shape, fields)
        return record

    def _convert_feature(self, feature: Record, shape: Any, fields: Any) -> Record:
        """A feature's id and fields, with its position; or with a list of points, if it is a timed track."""
        self.assumed["Format"] = "GeoJSON"
        if not isinstance(fields, dict):
            fields = {}
        feature_id = {}
        if "id" in feature:
            id_key = "feature" if "id" in fields else "id"
            feature_id[id_key] = feature["id"]
        if not isinstance(shape, dict):
            return feature_id | fields
        if points := _track_points(shape, fields):
            plain_fields = {key: value for key, value in fields.items() if isinstance(value, str)}
            return feature_id | plain_fields | {"points": points}
        geometry = _as_geojson(shape)
        if geometry.get("type") != "Point":
            self.assumed["Shapes"] = "not all are single points"
        position = position_cells(geometry)
        # The position's columns come first, and win over fields with the same names.
        return position | feature_id | fields | position


def _track_points(shape: Record, fields: Record) -> list[Any]:
    """A record for each point of a line whose feature lists the points' times. Empty for any other shape."""
    times = _listed_times(fields)
    vertices = shape.get("coordinates")
    if not isinstance(times, list) or not isinstance(vertices, list):
        return []
    if shape.get("type") == "MultiLineString":
        times = _chain_lists(times)
        vertices = _chain_lists(vertices)
    points = []
    for time, vertex in zip(times, vertices, strict=True):
        points.append({"time": time} | position_cells({"type": "Point", "coordinates": vertex}))
    return points


def _listed_times(fields: Record) -> Any:
    """A track's times, from any of the keys that GPX converters use for them, or None."""
    coordinate_properties = fields.get("coordinateProperties")
    if isinstance(coordinate_properties, dict) and coordinate_properties.get("times"):
        return coordinate_properties["times"]
    for key in ("coordTimes", "times", "timestamps"):
        if fields.get(key):
            return fields[key]
    return None


def _chain_lists(parts: list[Any]) -> list[Any]:
    return [item for part in parts if isinstance(part, list) for item in part]


def _with_own_time(point: Any, segment: Record) -> Any:
    """Give a point of an iPhone's timeline an absolute time. The file has minutes from the segment's start."""
    with suppress(TypeError, KeyError, ValueError, OverflowError):
        offset = timedelta(minutes=float(point["durationMinutesOffsetFromStartTime"]))
        return {"point": point["point"], "time": str(datetime.fromisoformat(segment["startTime"]) + offset)}
    return point


def _as_geojson(shape: Record) -> Record:
    """Translate an ArcGIS geometry. One that is GeoJSON already keeps its own type and coordinates."""
    if "x" in shape:
        return {"type": "Point", "coordinates": [shape["x"], shape.get("y")]}
    for key, geojson_type in _ARCGIS_TYPES.items():
        if key in shape:
            return {"type": geojson_type, "coordinates": shape[key]}
    return shape


def _declared_projection(record: Record) -> str:
    """The projection's code or definition, as older GeoJSON and ArcGIS give it. Empty if there is none."""
    reference = record.get("crs", record.get("spatialReference"))
    if isinstance(reference, dict):
        reference = reference.get("properties", reference)
    if not isinstance(reference, dict):
        return ""
    for key in ("name", "code", "latestWkid", "wkid", "wkt"):
        if isinstance(reference.get(key), str):
            return reference[key]
    return ""

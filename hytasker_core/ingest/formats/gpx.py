"""Read the points of a GPX file, or of Garmin's TCX, into a table of text."""

from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from hytasker_core.ingest.files.archives import DataFile
from hytasker_core.ingest.formats.records import TableBuilder
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.shapes import LATITUDE, LONGITUDE
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.formats.xml_walk import text_in, walk_elements

TIME = "time (UTC)"
"""The name of the column of times. Both formats define their times as UTC, whether or not a Z follows."""
_KIND_BY_TAG = {"trkpt": "track points", "Trackpoint": "track points", "rtept": "route points", "wpt": "waypoints"}
"""Trackpoint is TCX's tag, and the others are GPX's."""


def read_gpx(data_file: DataFile, request: TableRequest) -> Iterator[Table]:
    """Yield at most one table, with only the kind of point that suits the request best.

    Calls (records of who was where, and when) are best read from tracks, and a list of places from waypoints.
    """
    name = data_file.source.name
    builders: dict[str, TableBuilder] = defaultdict(lambda: TableBuilder(name, request.allowance, "point"))
    track = None
    track_name = ""
    for point, ancestors in walk_elements(data_file, request, _KIND_BY_TAG):
        # A track point lies in a segment, which lies in its track.
        if point.tag == "trkpt" and len(ancestors) > 1 and ancestors[-2] is not track:
            track = ancestors[-2]
            track_name = text_in(track, "name")
        builders[point.tag].add(_point_record(point, track_name, request))

    if request.for_calls:
        preferred_tags = ["trkpt", "Trackpoint", "wpt", "rtept"]
    else:
        preferred_tags = ["wpt", "rtept", "trkpt"]
    for tag in preferred_tags:
        if tag in builders:
            left_out = "".join(f", not its {_KIND_BY_TAG[other]}" for other in builders if other != tag)
            yield builders[tag].build(name, {"Format": f"GPX, by its {_KIND_BY_TAG[tag]}{left_out}"})
            return


def position_and_time(point: Element) -> dict[str, str]:
    """The text of a GPX or TCX point's latitude, longitude and time, by column name."""
    if point.tag == "Trackpoint":
        return {
            LATITUDE: text_in(point, "Position/LatitudeDegrees"),
            LONGITUDE: text_in(point, "Position/LongitudeDegrees"),
            TIME: text_in(point, "Time"),
        }
    return {LATITUDE: point.get("lat", ""), LONGITUDE: point.get("lon", ""), TIME: text_in(point, "time")}


def _point_record(point: Element, track_name: str, request: TableRequest) -> dict[str, str]:
    cells = position_and_time(point)
    if point.tag == "Trackpoint":
        return {"track": ""} | cells
    if not request.for_calls:
        del cells[TIME]
    if point.tag == "trkpt":
        return {"track": track_name} | cells
    return {"name": text_in(point, "name")} | cells

"""Read the points of a GPX file, or of Garmin's TCX, into a table of text."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from xml.etree.ElementTree import Element

from hytasker_core.ingest.files.archives import DataFile
from hytasker_core.ingest.formats.records import TableBuilder
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.shapes import DOUBT, LATITUDE, LONGITUDE, table_of_best_kind
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.formats.xml_walk import text_in, walk_elements
from hytasker_core.ingest.values.numbers import parse_degrees

TIME = "time (UTC)"
"""The name of the column of times. Both formats define their times as UTC, whether or not a Z follows."""
_TRACKS = "track points"
_ROUTES = "route points"
_WAYPOINTS = "waypoints or stops"
_KIND_BY_TAG = {"trkpt": _TRACKS, "Trackpoint": _TRACKS, "rtept": _ROUTES, "wpt": _WAYPOINTS}
"""Trackpoint is TCX's tag, and the others are GPX's."""
_MAX_UNNAMED_STOPS = 25
"""In a longer route, the points with no name only draw the way."""
_SAME_SPOT_DECIMALS = 5


def read_gpx(data_file: DataFile, request: TableRequest) -> Iterator[Table]:
    """Yield at most one table, with only the kind of point that suits the request best.

    Calls (records of who was where, and when) are best read from tracks. A list of places is best read from waypoints
    and the stops of routes together.
    """
    name = data_file.source.name
    builders = {kind: TableBuilder(name, request.allowance, "point") for kind in (_WAYPOINTS, _ROUTES, _TRACKS)}
    routes: dict[Element, list[dict[str, str]]] = defaultdict(list)
    spots = set()
    name_of = cache(partial(text_in, path="name"))  # Searching a long track is slow.
    track_name = ""
    for point, ancestors in walk_elements(data_file, request, _KIND_BY_TAG):
        # A track point lies in a segment, which lies in its track.
        if point.tag == "trkpt" and len(ancestors) > 1:
            track_name = name_of(ancestors[-2])
        record = _point_record(point, track_name, request)
        if point.tag == "rtept" and ancestors and not request.for_calls:
            routes[ancestors[-1]].append(record)
            continue
        builders[_KIND_BY_TAG[point.tag]].add(record)
        if point.tag == "wpt":
            spots.add(_spot(record))

    waypoint_count = len(builders[_WAYPOINTS])
    for route in routes.values():
        for record in route:
            if not record["name"] and len(route) > _MAX_UNNAMED_STOPS:
                builders[_ROUTES].add(record)
            elif _spot(record) not in spots:  # A route often runs through the waypoints, or back to its start.
                builders[_WAYPOINTS].add(record)
                spots.add(_spot(record))
    if not any(builders.values()):
        return
    table = table_of_best_kind(name, "GPX", builders, request, unread=())
    # Such points may be no stops, but turns or bends.
    if len(builders[_WAYPOINTS]) > waypoint_count > 0 or (routes and not spots):
        table = table.assuming(DOUBT, "The points of a route were read as places. Delete any that only show the way")
    yield table


def position_and_time(point: Element) -> dict[str, str]:
    """The text of a GPX or TCX point's latitude, longitude and time, by column name."""
    if point.tag == "Trackpoint":
        return {
            LATITUDE: text_in(point, "Position/LatitudeDegrees"),
            LONGITUDE: text_in(point, "Position/LongitudeDegrees"),
            TIME: text_in(point, "Time"),
        }
    return {LATITUDE: point.get("lat", ""), LONGITUDE: point.get("lon", ""), TIME: text_in(point, "time")}


def _spot(record: dict[str, str]) -> tuple[float, ...]:
    """A point's position to about a metre."""
    return tuple(round(parse_degrees(record[axis]), _SAME_SPOT_DECIMALS) for axis in (LATITUDE, LONGITUDE))


def _point_record(point: Element, track_name: str, request: TableRequest) -> dict[str, str]:
    cells = position_and_time(point)
    if not request.for_calls:
        del cells[TIME]
    if _KIND_BY_TAG[point.tag] == _TRACKS:
        return {"track": track_name} | cells
    return {"name": text_in(point, "name")} | cells

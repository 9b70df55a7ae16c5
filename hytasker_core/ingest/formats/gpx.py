"""Read the points of a GPX file, or of Garmin's TCX."""

from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from hytasker_core.ingest.files.archives import Member
from hytasker_core.ingest.formats.records import Records
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.shapes import LATITUDE, LONGITUDE
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.formats.xml_walk import elements, text_in

_KINDS = {"trkpt": "track points", "Trackpoint": "track points", "rtept": "route points", "wpt": "waypoints"}
_TIME = "time (UTC)"
"""Both formats define their times so, whether or not a Z follows."""


def read_gpx(member: Member, request: TableRequest) -> Iterator[Table]:
    """One kind of point only: a pin that a walker dropped is no sighting, and a track is no list of tasks."""
    name = member.source.name
    found: dict[str, Records] = defaultdict(lambda: Records(name, request.allowance, "point"))
    owner, track = None, ""
    for point, around in elements(member, request, _KINDS):
        if point.tag == "trkpt" and len(around) > 1 and around[-2] is not owner:
            owner, track = around[-2], text_in(around[-2], "name")
        found[point.tag].add(_cells(point, track, request))
    preferred = ("trkpt", "Trackpoint", "wpt", "rtept") if request.for_calls else ("wpt", "rtept", "trkpt")
    if tag := next((tag for tag in preferred if tag in found), None):
        others = "".join(f", not its {_KINDS[other]}" for other in found if other != tag)
        yield found[tag].table(name, {"Format": f"GPX, by its {_KINDS[tag]}{others}"})


def _cells(point: Element, track: str, request: TableRequest) -> dict[str, str]:
    if point.tag == "Trackpoint":
        lat, lon = (text_in(point, f"Position/{axis}Degrees") for axis in ("Latitude", "Longitude"))
        return {"track": "", LATITUDE: lat, LONGITUDE: lon, _TIME: text_in(point, "Time")}
    label = {"track": track} if point.tag == "trkpt" else {"name": text_in(point, "name")}
    time = {_TIME: text_in(point, "time")} if request.for_calls else {}
    return label | {LATITUDE: point.get("lat", ""), LONGITUDE: point.get("lon", "")} | time

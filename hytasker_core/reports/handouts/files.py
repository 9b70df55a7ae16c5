"""A worker's message, GPX file and sheet of results."""

import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from hytasker_core.base.text import shortened
from hytasker_core.geo.places import standard_lon
from hytasker_core.reports.handouts.content import Handout, Stop
from hytasker_core.reports.handouts.links import google_link, route_links

SEND_BACK = "Afterwards, send back the codes of the tasks that you did, the sheet of results, or your GPS track."
_STOPS_IN_A_MESSAGE, _LINKS_IN_A_MESSAGE = 8, 3
_NOT_IN_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def message(handout: Handout) -> str:
    """For a chat. A long route is left to the page."""
    tasks, links = handout.tasks, [link for link in route_links(handout) if link.app == "Google Maps"]
    lines = [f"{handout.title}, {handout.date_text}", f"{handout.summary} {handout.pay}"]
    lines += handout.remarks
    lines += [
        " ".join(filter(None, [f"{s.number}.", s.time, shortened(" ".join(s.name.split())), f"({s.task})"]))
        for s in tasks[:_STOPS_IN_A_MESSAGE]
    ]
    if len(tasks) > _STOPS_IN_A_MESSAGE:
        lines.append(f"The other {len(tasks) - _STOPS_IN_A_MESSAGE} are on your page.")
    if len(links) > _LINKS_IN_A_MESSAGE:
        lines.append(f"To the first stop: {google_link(handout.mode, None, [tasks[0].spot])}")
    else:
        lines += [f"Map, {link.stops}: {link.address}" for link in links]
    return "\n".join([*lines, SEND_BACK, ""])


def results_sheet(handout: Handout) -> pd.DataFrame:
    rows = [(handout.person, stop.number, stop.task, stop.name, "") for stop in handout.tasks]
    return pd.DataFrame(rows, columns=["worker", "stop", "task", "name", "done"])


def gpx(handout: Handout) -> bytes:
    """The stops as waypoints, and the way as a track. It has no times, which tells it from a record of the walk."""
    root = ElementTree.Element("gpx", version="1.1", creator="HyTasker", xmlns="http://www.topografix.com/GPX/1/1")
    title, metadata = f"{handout.title}, {handout.day}", ElementTree.SubElement(root, "metadata")
    _add_text(metadata, "name", title)
    _add_text(
        metadata,
        "desc",
        " ".join([handout.summary, *handout.remarks, handout.scenery.credit if handout.scenery else ""]).strip(),
    )
    for stop in handout.stops:
        point = _add_point(root, "wpt", *stop.spot)
        _add_text(point, "name", _label(stop))
        if words := ", ".join(filter(None, [stop.time, stop.remark])):
            _add_text(point, "desc", words)
    if handout.legs:
        track = ElementTree.SubElement(root, "trk")
        _add_text(track, "name", title)
        segment = ElementTree.SubElement(track, "trkseg")
        for lat, lon in np.vstack([handout.legs[0][:1], *(leg[1:] for leg in handout.legs)]):
            _add_point(segment, "trkpt", lat, lon)
    ElementTree.indent(root, " ")
    return ElementTree.tostring(root, "utf-8", xml_declaration=True)


def _label(stop: Stop) -> str:
    return " ".join(filter(None, [f"{stop.number}.", stop.name, f"({stop.task})"])) if stop.task else stop.name


def _add_point(parent: ElementTree.Element, tag: str, lat: float, lon: float) -> ElementTree.Element:
    return ElementTree.SubElement(parent, tag, lat=f"{lat:.7f}", lon=f"{standard_lon(np.array(lon)):.7f}")


def _add_text(parent: ElementTree.Element, tag: str, text: str) -> None:
    ElementTree.SubElement(parent, tag).text = _NOT_IN_XML.sub(" ", text)

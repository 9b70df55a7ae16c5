"""Nominatim and Overpass on 127.0.0.1, as far as their documentation tells how they answer."""

import gzip
import json
import re
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit
from xml.etree import ElementTree

QUERY = re.compile(r"\[out:xml\]\[timeout:\d+\]\[bbox:([-\d.,]+)\];\((.*;)\);\(\._;>;\);out body;")
STATEMENT = re.compile(r'(node|way|relation)((?:\["\w+"(?:[=~]"[^"]+")?\])+)')
FILTER = re.compile(r'\["(\w+)"(?:([=~])"([^"]+)")?\]')


@dataclass
class Request:
    service: str
    values: dict
    headers: dict
    at: float


@dataclass
class StandIn:
    towns: dict
    """From a full name to a `Town`."""
    address: str = ""
    requests: list = field(default_factory=list)
    mishaps: dict = field(default_factory=dict)
    """For a service, a function that takes the handler and the right answer, and answers otherwise."""

    @property
    def environment(self):
        return {
            "HYTASKER_FETCH": "on",
            "HYTASKER_NOMINATIM": f"{self.address}/search",
            "HYTASKER_OVERPASS": f"{self.address}/interpreter",
            "no_proxy": "127.0.0.1",
        }

    def search(self, values):
        assert values["format"] == "jsonv2"
        found = [(name, town) for name, town in self.towns.items() if values["q"].lower() in name.lower()]
        places = [{"display_name": name, "lat": str(town.lat), "lon": str(town.lon)} for name, town in found]
        return json.dumps(places).encode()

    def interpreter(self, values):
        """Only what the query asks for: what has a node in the box and fits a statement, and its members."""
        box, statements = QUERY.fullmatch(values["data"]).groups()
        south, west, north, east = map(float, box.split(","))
        wanted = [STATEMENT.fullmatch(statement).groups() for statement in statements.split(";")[:-1]]
        root = ElementTree.Element("osm", version="0.6", generator="Overpass API")
        ElementTree.SubElement(root, "note").text = "The data is made available under ODbL."
        ElementTree.SubElement(root, "meta", osm_base="2026-01-01T00:00:00Z")
        for town in self.towns.values():
            known = {(one.tag, one.get("id")): one for one in town.tree() if one.tag != "bounds"}

            def family(one, known=known):
                parts = [known.get((part.get("type", "node"), part.get("ref"))) for part in one]
                return [one, *(kin for part in parts if part is not None for kin in family(part))]

            def is_inside(node):
                across = (float(node.get("lon")) - west) % 360 <= (east - west) % 360
                return across and south <= float(node.get("lat")) <= north

            picked = [family(one) for one in known.values() if any(_fits(one, *statement) for statement in wanted)]
            sent = {one for kin in picked if any(is_inside(n) for n in kin if n.tag == "node") for one in kin}
            root.extend(one for one in known.values() if one in sent)
        return ElementTree.tostring(root) + b"\n"


def _fits(element, kind, filters):
    tags = {tag.get("k"): tag.get("v") for tag in element.iter("tag")}
    return element.tag == kind and all(
        key in tags and (not sign or (tags[key] == value if sign == "=" else re.search(value, tags[key])))
        for key, sign, value in FILTER.findall(filters)
    )


def reply(handler, body, status=200, **headers):
    handler.send_response(status)
    for name, value in {"Content_Length": len(body), **headers}.items():
        handler.send_header(name.replace("_", "-"), str(value))
    handler.end_headers()
    handler.wfile.write(body)


@contextmanager
def running_stand_in(towns):
    stand_in = StandIn(towns)

    class Handler(BaseHTTPRequestHandler):
        def answer(self):
            url = urlsplit(self.path)
            service, body = url.path.strip("/"), self.rfile.read(int(self.headers.get("Content-Length", 0)))
            values = dict(parse_qsl(url.query or body.decode()))
            stand_in.requests.append(Request(service, values, dict(self.headers), time.monotonic()))
            right = getattr(stand_in, service)(values)
            with suppress(ConnectionError):
                if mishap := stand_in.mishaps.get(service):
                    mishap(self, right)
                else:
                    reply(self, gzip.compress(right), Content_Encoding="gzip")

        do_GET = do_POST = answer  # noqa: N815

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        stand_in.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield stand_in
        finally:
            server.shutdown()

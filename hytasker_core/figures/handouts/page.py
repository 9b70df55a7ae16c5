"""One worker's page: a single HTML file that prints well and reads on a phone with no network."""

import html
from collections.abc import Iterator, Sequence
from pathlib import Path

import segno

from hytasker_core.figures.handouts.route_map import route_map
from hytasker_core.reports.handouts.content import Handout, Stop
from hytasker_core.reports.handouts.files import SEND_BACK
from hytasker_core.reports.handouts.links import Link, apple_link, google_link, route_links, spot_text

_ASSETS = Path(__file__).with_name("assets")
_STOPS_ON_A_MAP = 30


def handout_page(handout: Handout) -> bytes:
    style, script = ((_ASSETS / name).read_text(encoding="utf-8") for name in ("page.css", "page.js"))
    remarks = "".join(f'<p class="remark">{html.escape(remark)}</p>' for remark in handout.remarks)
    key = html.escape(f"hytasker {handout.day} {handout.person}")
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<title>{html.escape(handout.title)}</title><style>{style}</style><body data-key="{key}">'
        f'<h1>{html.escape(handout.title)}</h1><p class="lead">{handout.date_text}. {html.escape(handout.summary)}</p>'
        f"<p><b>{html.escape(handout.pay)}</b> {html.escape(handout.pay_rule)}</p>{remarks}{''.join(_parts(handout))}"
        f'<p>{SEND_BACK}</p><p id="done" hidden></p>{_codes(handout.title, route_links(handout))}'
        f"<script>{script}</script></body></html>"
    ).encode()


def _parts(handout: Handout) -> Iterator[str]:
    """A long route is drawn in parts, each with its own stops under it."""
    stops = handout.stops
    count = -(-len(handout.tasks) // _STOPS_ON_A_MAP)
    size = -(-len(stops) // count)
    for first in range(0, len(stops), size):
        user_lists, before = stops[first : first + size], max(first - 1, 0)
        if handout.is_route:
            drawn, legs = stops[before : first + size], handout.legs[before : first + size - 1]
        else:
            drawn, legs = user_lists, handout.legs
        heading = f"<h2>{html.escape(handout.title)}, part {first // size + 1} of {count}</h2>" * (count > 1)
        picture = route_map(drawn, legs, handout.scenery, is_route=handout.is_route)
        rows = "".join(_row(handout, stop) for stop in user_lists)
        yield f"<section><figure>{heading}{picture}</figure><ol>{rows}</ol></section>"


def _row(handout: Handout, stop: Stop) -> str:
    way = "" if stop.km is None else f"{stop.km:.1f} km" if stop.km >= 1 else f"{round(stop.km * 1000, -1):.0f} m"
    facts = " · ".join(filter(None, [stop.task, way, stop.remark, spot_text(stop.spot).replace(",", ", ")]))
    apps = {"Google": google_link, "Apple": apple_link}
    links = " ".join(
        f'<a href="{html.escape(link(handout.mode, None, [stop.spot]))}">{app}</a>' for app, link in apps.items()
    )
    box = f'<input type="checkbox" value="{stop.task}">' if stop.task else "<span></span>"
    name = html.escape(stop.name or f"Task {stop.task}")
    return (
        f'<li><label>{box}<b class="stop">{stop.number or ""}</b>'
        f'<span><b dir="auto">{name}</b><small>{facts}</small></span>'
        f'</label><span class="when">{stop.time}<small class="apps">{links}</small></span></li>'
    )


def _codes(title: str, links: Sequence[Link]) -> str:
    codes = "".join(
        f'<a class="code" href="{html.escape(link.address)}">'
        f"{segno.make(link.address, error='l').svg_inline(omitsize=True, light='#fff', svgclass=None, lineclass=None)}"
        f"<span>{link.app}<br><b>{link.stops}</b></span></a>"
        for link in links
    )
    heading = f"<h2>{html.escape(title)}, in a map app</h2>"
    hint = "Scan or tap, part by part. With no network, open the GPX file in an app such as OsmAnd or Organic Maps."
    return codes and f'<section class="links">{heading}<p>{hint}</p><div class="codes">{codes}</div></section>'

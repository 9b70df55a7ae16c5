"""Symbols and legends as HTML."""

import re
from collections.abc import Iterable
from functools import lru_cache

from hytasker_core.figures.palette import INK, SHAPES, Symbol


def as_html(text: str) -> str:
    """Write all but letters, digits and spaces as entities, so that no template or Markdown reads them."""
    return re.sub(r"[^A-Za-z0-9 ]", lambda found: f"&#{ord(found[0])};", text)


@lru_cache(maxsize=200)
def shape_svg(symbol: Symbol) -> str:
    """The symbol as an SVG element in a box from -1 to 1."""
    points = " ".join(f"{x * symbol.size:.2f},{-y * symbol.size:.2f}" for x, y in SHAPES[symbol.shape])
    if symbol.hollow:
        paint = f'fill="{symbol.colour}" fill-opacity=".08" stroke="{symbol.colour}" stroke-width="2.5"'
    else:
        edge = ".8" if symbol.digits else "0"
        paint = f'fill="{symbol.colour}" opacity="{symbol.opacity}" '
        paint += f'stroke="{INK}" stroke-opacity=".7" stroke-width="{edge}"'
    return f'<polygon points="{points}" {paint} vector-effect="non-scaling-stroke"/>'


def legend_html(symbols: Iterable[Symbol], note: str = "") -> str:
    entries = [
        '<span style="display:inline-flex;align-items:center;gap:.35em">'
        f'<svg viewBox="-1.3 -1.3 2.6 2.6" width="1.3em" height="1.3em" aria-hidden="true" overflow="visible">'
        f"{shape_svg(symbol)}</svg>"
        f"{as_html(symbol.label)}</span>"
        for symbol in symbols
    ]
    entries += [f'<span style="font-style:italic">{as_html(note)}</span>'] if note else []
    return f'<div class="legend" style="display:flex;flex-wrap:wrap;gap:.2em 1.3em">{"".join(entries)}</div>'


def heading_html(title: str, subtitle: str) -> str:
    return f'<div class="map-heading"><b>{as_html(title)}</b> &nbsp;{as_html(subtitle)}</div>'

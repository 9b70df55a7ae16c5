"""A map's symbols as SVG, its legend and heading as HTML, and HTML escaping for users' text."""

import re
from collections.abc import Iterable
from functools import lru_cache

from hytasker_core.figures.palette import INK, SHAPES, Symbol


def escape_html(text: str) -> str:
    """Write all but letters, digits and spaces as entities, so that no template or Markdown reads them."""
    return re.sub(r"[^A-Za-z0-9 ]", lambda match: f"&#{ord(match[0])};", text)


@lru_cache(maxsize=200)
def shape_svg(symbol: Symbol) -> str:
    """Write a symbol as an SVG polygon, for a view box from -1 to 1."""
    points = " ".join(f"{x * symbol.size:.2f},{-y * symbol.size:.2f}" for x, y in SHAPES[symbol.shape])
    if symbol.hollow:
        ring_width = 2.5
        if symbol.count_colour:  # A thinner ring leaves room for a count.
            ring_width = 1.5
        paint = f'fill="{symbol.colour}" fill-opacity=".08" stroke="{symbol.colour}" stroke-width="{ring_width}"'
    else:
        edge_width = ".8" if symbol.count_colour else "0"  # Only symbols that can hold a count have an edge.
        paint = f'fill="{symbol.colour}" opacity="{symbol.opacity}" '
        paint += f'stroke="{INK}" stroke-opacity=".7" stroke-width="{edge_width}"'
    return f'<polygon points="{points}" {paint} vector-effect="non-scaling-stroke"/>'


def legend_html(symbols: Iterable[Symbol], note: str = "") -> str:
    """Write a legend, with each symbol beside its label, and any note in italics at the end."""
    entries = [_legend_entry(symbol) for symbol in symbols]
    if note:
        entries.append(f'<span style="font-style:italic">{escape_html(note)}</span>')
    return f'<div class="legend" style="display:flex;flex-wrap:wrap;gap:.2em 1.3em">{"".join(entries)}</div>'


def _legend_entry(symbol: Symbol) -> str:
    return (
        '<span style="display:inline-flex;align-items:center;gap:.35em">'
        '<svg viewBox="-1.3 -1.3 2.6 2.6" width="1.3em" height="1.3em" aria-hidden="true" overflow="visible">'
        f"{shape_svg(symbol)}</svg>{escape_html(symbol.label)}</span>"
    )


def heading_html(title: str, subtitle: str) -> str:
    """Write the line that stands above a map. While its day is played, the running score replaces the subtitle."""
    score = f'<span class="score">{escape_html(subtitle)}</span>'
    return f'<div class="map-heading"><b>{escape_html(title)}</b> &nbsp;{score}</div>'

"""Scenes as folium maps that need no internet.

A map is a fixed base plus one layer that holds the scene as data for `assets/map.js`.
The layer can be swapped without reloading the map, and users' text never passes through a template.
"""

import base64
import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import folium
import numpy as np
from folium.template import Template
from xstatic.pkg import leaflet

from hytasker_core.figures.maps.svg import shape_svg
from hytasker_core.figures.palette import GREY, SCENERY_PAINT, Symbol
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.geo.places import Places
from hytasker_core.geo.scenery import Scenery

_ASSETS = Path(__file__).with_name("assets")
SCRIPTS = (Path(leaflet.BASE_DIR) / "leaflet.js", *(_ASSETS / name for name in ("scenery.js", "spacing.js", "map.js")))
STYLES = (Path(leaflet.BASE_DIR) / "leaflet.css", _ASSETS / "map.css")
MAP_OPTIONS = {
    "zoomSnap": 0,
    "scrollWheelZoom": False,
    "zoomAnimation": False,
    "trackResize": False,
    "preferCanvas": True,
    "maxZoom": 19,
}
# The tile policy asks that the server can be changed without a new release.
_TILES = os.environ.get("HYTASKER_TILES", "https://tile.openstreetmap.org/{z}/{x}/{y}.png")
TILE_HOST = _TILES.partition("//")[2].partition("/")[0]
_PEOPLED_WORLD = (-45.0, -130.0, 62.0, 150.0)
_encoded_scenes: WeakKeyDictionary[Scene, str] = WeakKeyDictionary()


class _Unrendered:
    """streamlit-folium takes each element's script itself. Rendering would only compile it as a template, slowly."""

    def render(self, **_: Any) -> None:
        pass


class _Map(_Unrendered, folium.Map):
    pass


class _Layer(_Unrendered, folium.FeatureGroup):
    pass


class _Call(folium.MacroElement):
    """A call of a function in map.js on the parent element."""

    _template = Template(
        "{% macro script(this, kwargs) %}"
        "hytasker.{{ this.function }}({{ this._parent.get_name() }}, hytasker.decode('{{ this.data }}'));"
        "{% endmacro %}"
    )

    def __init__(self, function: str, data: str) -> None:
        super().__init__()
        self.function, self.data = function, data


def base_map(
    scene: Scene, address_of: Callable[[Path | bytes], str], *, basemap: bool = True, group: str = ""
) -> folium.Map:
    """An empty map of the scene's city. Maps of one `group` pan and zoom together.

    `address_of` says where the browser finds a script, a style sheet or the scenery. That is fetched once, and is no
    part of what is sent with each change.
    """
    frame = frame_data(scene, group)
    if basemap:
        frame |= {"scenery": address_of(scenery_file(scene.scenery))} if scene.scenery else {"tiles": _TILES}
    return _framed(frame, address_of)


def tile_map(near: Places | None, address_of: Callable[[Path | bytes], str]) -> folium.Map:
    """A map to find a town on. Here the tiles are what one reads, so they keep their colours."""
    south, west, north, east = Scene(near).bounds if near else _PEOPLED_WORLD
    return _framed({"bounds": [[south, west], [north, east]], "tiles": _TILES, "isVivid": True}, address_of)


def _framed(frame: dict[str, Any], address_of: Callable[[Path | bytes], str]) -> folium.Map:
    (south, west), (north, east) = frame["bounds"]
    web_map = _Map([(south + north) / 2, (west + east) / 2], tiles=None, **MAP_OPTIONS)
    web_map.default_js = [(path.name, address_of(path)) for path in SCRIPTS]
    web_map.default_css = [(path.name, address_of(path)) for path in STYLES]
    _Call("frame", encoded(frame)).add_to(web_map)
    return web_map


def scene_layer(scene: Scene) -> folium.FeatureGroup:
    if scene not in _encoded_scenes:
        _encoded_scenes[scene] = encoded(scene_data(scene))
    layer = _Layer()
    _Call("draw", _encoded_scenes[scene]).add_to(layer)
    return layer


def frame_data(scene: Scene, group: str) -> dict[str, Any]:
    south, west, north, east = scene.bounds
    is_credited = not (scene.scenery and scene.scenery.is_made_up)
    return {"bounds": [[south, west], [north, east]], "group": group, "label": scene.label, "isCredited": is_credited}


def scenery_file(scenery: Scenery) -> bytes:
    layers = [
        {
            "lines": lines,
            "isArea": layer.is_area,
            "light": (paint := SCENERY_PAINT[layer]).light,
            "dark": paint.dark,
            "metres": paint.metres,
            "leastPixels": paint.least_pixels,
            "untilMetresPerPixel": paint.until_metres_per_pixel,
        }
        for layer, lines in scenery.packed.items()
    ]
    return json.dumps(layers).encode()


def scene_data(scene: Scene) -> dict[str, Any]:
    used = dict.fromkeys(symbol for mark in scene.marks for symbol, _ in mark.symbols)
    symbols, places = {symbol: number for number, symbol in enumerate(used)}, scene.places
    spots = np.column_stack([places.lat, places.lon]).round(6).tolist()
    return {
        "label": f"Map: {scene.title} {scene.subtitle}".strip(),
        "spacing": scene.spacing_degrees,
        "dotColour": GREY,
        "dotRadius": scene.dot_radius,
        "keepsDotsClear": scene.keeps_dots_clear,
        "symbolSize": scene.symbol_size,
        "dots": [[*spots[place], f"Tower {places.ids[place]}"] for place in scene.bare_places.tolist()],
        "symbols": [_symbol_data(symbol) for symbol in symbols],
        "lines": [
            {"at": line.points.round(6).tolist(), "colour": line.symbol.colour, "tooltip": line.tooltip}
            for line in scene.lines
        ],
        "patches": [
            {"rings": [ring.round(5).tolist() for ring in one.rings], "colour": one.colour, "opacity": one.opacity}
            for one in scene.patches
        ],
        "marks": [{"at": spots[mark.place], "place": mark.place, "tooltip": mark.tooltip} for mark in scene.marks],
        "glyphs": [
            [one.mark, symbols[one.symbol], one.amount, *(round(n, 2) for n in (one.scale, *one.centre, *one.box))]
            for one in scene.glyphs
        ],
    }


def encoded(data: object) -> str:
    return base64.b64encode(json.dumps(data, separators=(",", ":")).encode()).decode()


def _symbol_data(symbol: Symbol) -> dict[str, Any]:
    return {
        "svg": shape_svg(symbol),
        **{name: getattr(symbol, name) for name in ("shape", "label", "digits", "hollow")},
    }

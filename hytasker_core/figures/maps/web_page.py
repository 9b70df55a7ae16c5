"""Interactive maps as one HTML file that works offline.

A scene says what one map shows. The file holds the scenes as data, with Leaflet and our scripts, which draw them and
define `hytasker`. Scenery is the land, water and streets under a map.
"""

from collections.abc import Sequence

from hytasker_core.figures.maps.svg import escape_html, heading_html, legend_html
from hytasker_core.figures.maps.web_data import as_base64_json, frame_data, scene_data, scenery_file
from hytasker_core.figures.maps.web_map import MAP_OPTIONS, PLAYER_SCRIPT, PLAYER_STYLE, SCRIPTS, STYLES
from hytasker_core.figures.scenes.scene import Scene, can_be_played, joint_legend
from hytasker_core.geo.box import Box

_PAGE_STYLE = """
:root { --text-color: #1f2328; --secondary-background-color: #f0f2f6; color-scheme: light dark; }
@media (prefers-color-scheme: dark) { :root { --text-color: #fafafa; --secondary-background-color: #262730; } }
body { font: 16px/1.4 system-ui, sans-serif; color: var(--text-color); margin: 0; padding: 12px 20px;
  box-sizing: border-box; min-height: 100vh; display: flex; flex-direction: column; gap: 8px; }
main { flex: 1; display: grid; gap: 8px 16px; grid-template-columns: repeat(auto-fit, minmax(max(40%, 300px), 1fr)); }
section { display: flex; flex-direction: column; }
section .map { flex: 1; min-height: 240px; }
header { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 16px; }
h1 { font-size: 1.3em; margin: 0; }
.map-heading b { unicode-bidi: isolate; }
h1:empty { display: none; }
footer { font-size: 13px; opacity: .75; }
"""
_DRAW_SCRIPT = """
document.querySelectorAll(".map").forEach((element, index) => {
  const map = L.map(element, page.options).setView(page.frame.bounds[0], 1);
  hytasker.frame(map, page.frame);
  hytasker.draw(L.featureGroup().addTo(map), page.scenes[index]);
});
if (page.canBePlayed) hytaskerPlayer.mount(document.querySelector("header"));
"""


def web_page(
    scenes: Sequence[Scene], caption: str, headline: str = "", *, window: Box | None = None, has_ground: bool = True
) -> bytes:
    """Make a page of maps that pan, zoom and play together. They open on `window`, or else on everything.

    It has no map tiles, since OpenStreetMap refuses pages that are opened from a file. Without `has_ground` it has
    no scenery either.
    """
    frame = frame_data(scenes[0], group="map")
    if window:
        frame["opening"] = window.corners.tolist()
    data = {
        "options": MAP_OPTIONS,
        "frame": frame,
        "scenes": [scene_data(scene) for scene in scenes],
        "canBePlayed": can_be_played(scenes),
    }
    scenery_json = "null"
    if has_ground and scenes[0].scenery:
        scenery_json = scenery_file(scenes[0].scenery).decode()
    styles = "\n".join(path.read_text(encoding="utf-8") for path in (*STYLES, PLAYER_STYLE))
    scripts = "".join(f"<script>{path.read_text(encoding='utf-8')}\n</script>" for path in (*SCRIPTS, PLAYER_SCRIPT))
    panels = "".join(
        f'<section>{heading_html(scene.title, scene.subtitle)}<div class="map"></div></section>' for scene in scenes
    )
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f"<title>HyTasker maps</title><style>{styles}{_PAGE_STYLE}</style>"
        f"<body><header><h1>{escape_html(headline)}</h1></header>{legend_html(joint_legend(scenes))}"
        f"<main>{panels}</main><footer>{escape_html(caption)}</footer>"
        f"{scripts}<script>const page = hytasker.decode('{as_base64_json(data)}'); page.frame.scenery = {scenery_json};"
        f"{_DRAW_SCRIPT}</script></body></html>"
    ).encode()

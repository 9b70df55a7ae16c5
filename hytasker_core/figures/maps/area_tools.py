"""Show an area on a web map, and let a visitor draw one."""

from typing import Any

import folium
import numpy as np
from folium.template import Template

from hytasker_core.figures.palette import VERMILION
from hytasker_core.geo.area import Area
from hytasker_core.geo.osm.extract import Box
from hytasker_core.geo.places import Places

_STYLE: dict[str, Any] = {"color": VERMILION, "weight": 2, "fill": True, "fill_opacity": 0.06}


def outline(area: Area, towers: Places) -> folium.FeatureGroup:
    """The area's box or circle, on the same turn of the globe as the towers."""
    layer = folium.FeatureGroup()

    def near_towers(lon: float) -> float:
        return lon + 360 * round((float(towers.lon.mean()) - lon) / 360)

    if area.box:
        south, west, north, east = area.box
        folium.Rectangle([[south, near_towers(west)], [north, near_towers(east)]], **_STYLE).add_to(layer)
    if area.centre:
        folium.Circle([area.centre[0], near_towers(area.centre[1])], area.radius_km * 1000, **_STYLE).add_to(layer)
    return layer


def sight(centre: dict[str, float] | None, km: float) -> folium.FeatureGroup:
    """The square in the middle of a map, and a dot for when that is too small to see."""
    layer = folium.FeatureGroup()
    if centre:
        spot = centre["lat"], centre["lng"]
        folium.Rectangle(Box(*spot, *spot).widened(km / 2).corners.tolist(), **_STYLE).add_to(layer)
        folium.CircleMarker(spot, 3, **_STYLE).add_to(layer)
    return layer


def box_of(drawing: dict[str, Any]) -> tuple[float, float, float, float]:
    """South, west, north and east of what `BoxTool` drew."""
    lon, lat = np.array(drawing["geometry"]["coordinates"][0]).T
    west, east = (-180, 180) if np.ptp(lon) >= 360 else ((edge + 180) % 360 - 180 for edge in (lon.min(), lon.max()))
    return round(float(lat.min()), 5), round(float(west), 5), round(float(lat.max()), 5), round(float(east), 5)


def centre_of(click: dict[str, float]) -> tuple[float, float]:
    return round(click["lat"], 5), round((click["lng"] + 180) % 360 - 180, 5)


class BoxTool(folium.MacroElement):
    """A button after which one drag draws a box. Leaflet.draw would do it too, but only from the internet."""

    _template = Template("""
        {% macro script(this, kwargs) %}
        ((map) => {
          const container = map.getContainer(), control = L.control({ position: "topright" });
          const button = Object.assign(L.DomUtil.create("button"), { textContent: "Draw a box" });
          button.style.cssText = "font:inherit;font-weight:600;padding:6px 12px;border:0;border-radius:6px;"
            + "background:{{ this.colour }};color:white;cursor:pointer";
          let armed = false, corner = null, box = null;
          const swallow = (event) => event.stopImmediatePropagation();
          const arm = (on) => {
            armed = on;
            map.dragging[on ? "disable" : "enable"]();
            container.style.cursor = on ? "crosshair" : "";
            container.style.touchAction = on ? "none" : "";
            button.textContent = on ? "Now drag across the map" : "Draw a box";
          };
          L.DomEvent.disableClickPropagation(button);
          button.onclick = () => arm(!armed);
          container.addEventListener("pointerdown", (event) => {
            if (!armed || event.target.closest(".leaflet-control")) return;
            container.setPointerCapture(event.pointerId);
            corner = map.mouseEventToLatLng(event);
            box = L.rectangle([corner, corner], { color: "{{ this.colour }}", dashArray: "4" }).addTo(map);
          });
          container.addEventListener("pointermove", (event) => box?.setBounds([corner, map.mouseEventToLatLng(event)]));
          container.addEventListener("pointerup", () => {
            if (!box) return;
            const layer = box.remove();
            box = null;
            if (layer.getBounds().getNorth() === layer.getBounds().getSouth()) return;
            arm(false);
            // The browser ends a drag with a click, which must not count as one on the map.
            container.addEventListener("click", swallow, true);
            setTimeout(() => container.removeEventListener("click", swallow, true));
            map.fire("draw:created", { layer, layerType: "rectangle" });
          });
          control.onAdd = () => button;
          control.addTo(map);
        })({{ this._parent.get_name() }});
        {% endmacro %}
    """)
    colour = VERMILION

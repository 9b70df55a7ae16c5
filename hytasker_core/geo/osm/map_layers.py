"""Which layer of the map a way or an area belongs to."""

from hytasker_core.geo.osm.extract import Tags
from hytasker_core.geo.scenery import Layer

_LAYERS = {
    Layer.MAIN_ROADS: {"highway": "motorway trunk primary"},
    Layer.ROADS: {"highway": "secondary tertiary motorway_link trunk_link primary_link"},
    Layer.LANES: {"highway": "residential unclassified living_street road secondary_link tertiary_link pedestrian"},
    Layer.PATHS: {"highway": "service track footway path cycleway steps bridleway busway"},
    Layer.RAILS: {"railway": "rail light_rail narrow_gauge"},
    Layer.WATER: {"natural": "water", "waterway": "riverbank dock", "landuse": "reservoir basin"},
    Layer.STREAMS: {"waterway": "river canal stream"},
    Layer.PIERS: {"man_made": "pier breakwater"},
    Layer.GREEN: {
        "leisure": "park garden common golf_course",
        "landuse": "forest grass meadow recreation_ground cemetery village_green allotments",
        "natural": "wood scrub grassland heath",
    },
}
_LAYER_OF_TAG = {
    (key, value): layer for layer, tags in _LAYERS.items() for key, values in tags.items() for value in values.split()
}
FEATURE_KEYS = tuple(sorted({key for key, _ in _LAYER_OF_TAG}))
KEYS = frozenset({*FEATURE_KEYS, "area", "tunnel", "bridge", "footway", "service", "intermittent", "basin", "covered"})


def layer_of(tags: Tags) -> Layer | None:
    known = _LAYER_OF_TAG.keys() & tags.items()
    layer = min(map(_LAYER_OF_TAG.__getitem__, known), key=list(_LAYERS).index) if known else None
    if layer and not layer.is_area and tags.get("type") == "multipolygon":
        return None
    if layer in (Layer.WATER, Layer.STREAMS):
        is_dry = tags.get("intermittent") == "yes" or tags.get("basin") in ("detention", "infiltration")
        return None if is_dry or is_underground(tags) or tags.get("covered") == "yes" else layer
    if layer is None or layer.is_area:
        return layer
    # Pavements and crossings would double every street, and sidings and driveways are clutter.
    is_clutter = "footway" in tags or tags.get("service", "alley") != "alley"
    if is_clutter or tags.get("area") == "yes":
        return None
    if is_underground(tags):  # Routes run through road tunnels, so those show faintly.
        return Layer.PATHS if layer in (Layer.MAIN_ROADS, Layer.ROADS, Layer.LANES) else None
    return layer


def values_of(key: str) -> list[str]:
    return [value for known, value in _LAYER_OF_TAG if known == key]


def is_coast(tags: Tags) -> bool:
    return tags.get("natural") == "coastline"


def is_underground(tags: Tags) -> bool:
    return tags.get("tunnel", "no") not in ("no", "building_passage")


def stands_on_land(tags: Tags) -> bool:
    """Footways are no proof, since they run out along piers."""
    is_street = layer_of(tags) in (Layer.MAIN_ROADS, Layer.ROADS, Layer.LANES) and tags["highway"] != "pedestrian"
    return is_street and tags.get("bridge", "no") == "no"

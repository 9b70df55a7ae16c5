"""How many people the tags of a building, a shop or a zone stand for. Only the proportions matter."""

import re
from enum import StrEnum
from typing import NamedTuple, TypeVar

from hytasker_core.geo.osm import map_layers
from hytasker_core.geo.osm.extract import Tags
from hytasker_core.geo.scenery import Layer

_Value = TypeVar("_Value")


class Zone(StrEnum):
    HOUSING = "housing"
    COMMERCE = "commerce"
    INDUSTRY = "industry"
    OPEN = "open"


class People(NamedTuple):
    at_night: float
    by_day: float


def _by_word(table: dict[str, _Value]) -> dict[str, _Value]:
    return {word: value for words, value in table.items() for word in words.split()}


_ZONES = _by_word(
    {
        "residential": Zone.HOUSING,
        "commercial retail education institutional": Zone.COMMERCE,
        "industrial port depot": Zone.INDUSTRY,
        "farmland orchard vineyard quarry landfill military": Zone.OPEN,
    }
)
_BUILDINGS = _by_word(
    {
        "house detached semidetached_house terrace bungalow farm static_caravan residential": (Zone.HOUSING, 1.5),
        "apartments dormitory": (Zone.HOUSING, 4),
        "retail supermarket kiosk": (Zone.COMMERCE, 1),
        "office commercial public civic government hotel hospital train_station": (Zone.COMMERCE, 3),
        "school kindergarten college university": (Zone.COMMERCE, 2),
        "industrial warehouse factory manufacture hangar": (Zone.INDUSTRY, 1),
        "no roof garage garages carport parking shed hut barn farm_auxiliary greenhouse storage_tank silo service "
        "ruins construction bridge ship church chapel cathedral mosque temple synagogue": (Zone.OPEN, 1),
    }
)
"""What each kind is used for, and its floors where they are not mapped."""
_USUAL_FLOORS, _MOST_FLOORS, _METRES_A_FLOOR = 1.5, 40, 3.5
_VISITORS = {
    "amenity": _by_word(
        {
            "university college hospital": 600,
            "school": 300,
            "marketplace bus_station townhall courthouse kindergarten library theatre cinema clinic": 60,
            "restaurant cafe fast_food bar pub bank post_office pharmacy doctors dentist police fuel "
            "community_centre place_of_worship": 15,
        }
    ),
    "shop": {"mall": 600, "department_store": 150, "supermarket": 60, "vacant": 0, "no": 0},
    "office": {"no": 0},
    "craft": {},
}
_USUAL_VISITORS = {"amenity": 0, "shop": 10, "office": 20, "craft": 5}

ON_A_SQUARE_METRE_OF_FLOOR = {
    Zone.HOUSING: People(1 / 50, 0),
    Zone.COMMERCE: People(0, 1 / 30),
    Zone.INDUSTRY: People(0, 1 / 120),
    Zone.OPEN: People(0, 0),
    None: People(0.8 / 50, 0.2 / 30),
}
ON_A_METRE_OF_STREET = {
    Zone.HOUSING: People(0.25, 0),
    Zone.COMMERCE: People(0, 1),
    Zone.INDUSTRY: People(0, 0.4),
    Zone.OPEN: People(0, 0),
    None: People(0.25, 0.03),
}
"""Where no buildings are mapped. None is for ground of no known use."""
_FRONTAGE = _by_word(
    {
        "residential living_street": 1.0,
        "tertiary secondary primary unclassified road pedestrian": 0.7,
        "trunk": 0.2,
        "service": 0.1,
    }
)
LEAST_STREET_FRONTAGE = _FRONTAGE["trunk"]

VISITED_KEYS = tuple(_VISITORS)
FEATURE_KEYS = ("building", "landuse", *VISITED_KEYS)
KEYS = frozenset({*FEATURE_KEYS, "building:levels", "height"})


def zone_of(tags: Tags) -> Zone | None:
    if is_building(tags):
        return None
    return Zone.OPEN if map_layers.layer_of(tags) is Layer.GREEN else _ZONES.get(tags.get("landuse", ""))


def is_building(tags: Tags) -> bool:
    return tags.get("building", "no") != "no"


def is_site(tags: Tags) -> bool:
    return is_building(tags) or visitors(tags) > 0


def building_use(tags: Tags) -> Zone | None:
    return _BUILDINGS.get(tags.get("building", "no"), (None,))[0]


def floors(tags: Tags) -> float:
    mapped = _number(tags.get("building:levels", "")) or _number(tags.get("height", "")) / _METRES_A_FLOOR
    usual = _BUILDINGS.get(tags.get("building", ""), (None, _USUAL_FLOORS))[1]
    return min(max(mapped or usual, 1), _MOST_FLOORS)


def visitors(tags: Tags) -> float:
    return max(
        (known.get(tags[key], _USUAL_VISITORS[key]) for key, known in _VISITORS.items() if key in tags), default=0
    )


def frontage(tags: Tags) -> float:
    """How much of a way is lined with houses. Paths get next to nothing."""
    return _FRONTAGE.get(tags.get("highway", ""), 0.01)


def _number(text: str) -> float:
    found = re.match(r"\d{1,3}(\.\d{1,3})?", text)
    return float(found[0]) if found else 0

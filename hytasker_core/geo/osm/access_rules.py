"""What OpenStreetMap's tags allow a walker, a cyclist and a driver. docs/streets.md has the rules in words."""

from dataclasses import dataclass

from hytasker_core.geo.osm.extract import NODE, WAY, Relation, Tags
from hytasker_core.geo.osm.map_layers import is_bridge, is_underground
from hytasker_core.geo.streets.roads import BOTH_WAYS, Passage, TurnRule
from hytasker_core.geo.travel import Mode


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Values of the tag "highway".
_ROADS_WITH_LINKS = _words("trunk primary secondary tertiary residential")
_STREETS = _ROADS_WITH_LINKS | {f"{road}_link" for road in _ROADS_WITH_LINKS}
_STREETS |= _words("unclassified living_street service road track")
_MOTORWAYS = _words("motorway motorway_link")
_FOOTWAYS = _words("footway pedestrian steps path corridor elevator platform")
_KNOWN_HIGHWAYS = _STREETS | _MOTORWAYS | _FOOTWAYS | _words("cycleway bridleway busway")

# Values of "access", and of the tags that name a mode.
_OPEN = _words("yes designated permissive official public allowed use_sidepath optional_sidepath dismount")
_PRIVATE = _words("private destination customers delivery permit residents restricted")
_CLOSED = _words("no none agricultural forestry emergency psv bus military discouraged")

# Values of "service" for a road that serves only one place.
_PRIVATE_SERVICES = _words("driveway parking_aisle drive-through")

# Values of "barrier". Walls stop everybody, and posts only cars.
_WALLS = _words("wall fence jersey_barrier debris barrier_board")
_POSTS = _words(
    "bollard block chain bar kissing_gate cycle_barrier motorcycle_barrier stile turnstile bus_trap planter"
)

_CYCLE_LANE_KEYS = ("cycleway", "cycleway:left", "cycleway:right", "cycleway:both")
_CYCLE_LANES = _words("lane track shared_lane share_busway")

_NO_PASSAGE = 0
_DIRECTIONS_BY_ONEWAY: dict[str, int] = {
    "yes": Passage.FORWARD,
    "true": Passage.FORWARD,
    "1": Passage.FORWARD,
    "-1": Passage.BACKWARD,
    "reverse": Passage.BACKWARD,
    "reversible": _NO_PASSAGE,
}


@dataclass(frozen=True)
class _Profile:
    """The defaults for one mode of travel, which a way's or a node's tags can override."""

    keys: tuple[str, ...]
    """The tags that name this mode, from the most specific to the most general."""
    open_highways: frozenset[str]
    barriers: frozenset[str]


_PROFILES = {
    Mode.WALK: _Profile(("foot",), _STREETS | _FOOTWAYS, _WALLS),
    Mode.CYCLE: _Profile(("bicycle", "vehicle"), _STREETS | {"cycleway", "path"}, _WALLS),
    Mode.DRIVE: _Profile(("motorcar", "motor_vehicle", "vehicle"), _STREETS | _MOTORWAYS, _WALLS | _POSTS),
}
_MODE_KEYS = {key for profile in _PROFILES.values() for key in profile.keys}
NODE_KEYS = ("barrier", "access", *_MODE_KEYS)
"""Only a node with one of these tags can be a barrier."""
KEYS = frozenset(
    {*NODE_KEYS, *_CYCLE_LANE_KEYS}
    | _words("highway area service oneway junction motorroad sac_scale impassable smoothness")
    | _words("tunnel bridge bollard type restriction except")
    | {form.format(key) for key in _MODE_KEYS for form in ("oneway:{}", "restriction:{}", "{}:forward", "{}:backward")}
)
"""All the tags that this module looks at."""


def passage(tags: Tags, mode: Mode) -> int:
    """How a mode may use a way, as the bits of `Passage`; 0 if the way is closed to it."""
    highway = tags.get("highway", "")
    if highway not in _KNOWN_HIGHWAYS or tags.get("area") == "yes":
        return _NO_PASSAGE
    is_open = _is_open(tags, mode)
    if mode is Mode.CYCLE and highway in _FOOTWAYS and (highway == "steps" or not is_open):
        return _passage_pushing_a_bicycle(tags)
    if not is_open:
        return _NO_PASSAGE
    bits = _directions(tags, mode)
    if bits == _NO_PASSAGE:
        return _NO_PASSAGE
    if _is_private(tags, mode):
        bits |= Passage.PRIVATE
    if is_underground(tags) or is_bridge(tags) or highway in _MOTORWAYS:
        bits |= Passage.NO_STOPPING
    return int(bits)


def is_barrier(tags: Tags, mode: Mode) -> bool:
    """Whether a node with these tags stops the mode."""
    if permission := _permission(tags, mode):
        can_push_across = mode is Mode.CYCLE and tags.get("highway") == "crossing"
        return permission in _CLOSED and not can_push_across
    if access := _access_value(tags, "access"):
        return access in _CLOSED
    return tags.get("barrier") in _PROFILES[mode].barriers and tags.get("bollard") != "rising"


def turn_rule(relation: Relation, mode: Mode) -> TurnRule | None:
    """The turn restriction that a relation sets for a mode, or None if it sets none or is malformed."""
    restriction = _restriction(relation.tags, mode)
    if not restriction.startswith(("no_", "only_")):
        return None

    def member_ids(kind: str, role: str) -> list[int]:
        return [member.id for member in relation.members if member.kind == kind and member.role == role]

    from_ways = member_ids(WAY, "from")
    via_ways = member_ids(WAY, "via")
    via_nodes = member_ids(NODE, "via")
    to_ways = member_ids(WAY, "to")
    if len(from_ways) != 1 or len(to_ways) != 1:
        return None
    ways = (*from_ways, *via_ways, *to_ways)
    is_only_turn = restriction.startswith("only_")
    if via_ways and not via_nodes:
        return TurnRule(ways, None, is_only_turn)
    if len(via_nodes) == 1 and not via_ways:
        return TurnRule(ways, via_nodes[0], is_only_turn)
    return None


def _restriction(tags: Tags, mode: Mode) -> str:
    """The value of a relation's restriction, such as "no_left_turn", or "" if it does not apply to the mode."""
    keys = _PROFILES[mode].keys
    exempt = tags.get("except", "").split(";")
    if mode is Mode.WALK or any(key in exempt for key in keys):
        return ""
    for key in keys:
        if restriction := tags.get(f"restriction:{key}"):
            return restriction
    return tags.get("restriction", "")


def _passage_pushing_a_bicycle(tags: Tags) -> int:
    on_foot = passage(tags, Mode.WALK)
    if on_foot == _NO_PASSAGE:
        return _NO_PASSAGE
    return on_foot | Passage.LAST_RESORT | Passage.NO_STOPPING


def _access_value(tags: Tags, key: str) -> str:
    """The value of an access tag, or "" if it is unknown. In a list like "no;delivery", the most permissive wins."""
    parts = {part.strip() for part in tags.get(key, "").split(";")}
    for words in (_OPEN, _PRIVATE, _CLOSED):
        if known_parts := parts & words:
            return min(known_parts)
    return ""


def _permission(tags: Tags, mode: Mode, key_suffix: str = "") -> str:
    """The access value of the most specific tag that names the mode, or "" if there is none."""
    for key in _PROFILES[mode].keys:
        if value := _access_value(tags, key + key_suffix):
            return value
    return ""


def _is_open(tags: Tags, mode: Mode) -> bool:
    if permission := _permission(tags, mode):
        return permission not in _CLOSED
    if _access_value(tags, "access") in _CLOSED or tags.get("impassable") == "yes":
        return False
    if mode is not Mode.WALK and tags.get("smoothness") == "impassable":
        return False
    is_mountain_trail = tags.get("sac_scale", "hiking") != "hiking"
    if mode is not Mode.DRIVE and (tags.get("motorroad") == "yes" or is_mountain_trail):
        return False
    return tags["highway"] in _PROFILES[mode].open_highways


def _is_private(tags: Tags, mode: Mode) -> bool:
    if mode is Mode.DRIVE and tags.get("service") in _PRIVATE_SERVICES:
        return True
    access = _permission(tags, mode) or _access_value(tags, "access")
    return access in _PRIVATE


def _directions(tags: Tags, mode: Mode) -> int:
    """The directions in which the mode may use a way, as the bits `FORWARD` and `BACKWARD`."""
    exact_key = _PROFILES[mode].keys[0]
    oneway = tags.get(f"oneway:{exact_key}") or _general_oneway(tags, mode)
    directions = _DIRECTIONS_BY_ONEWAY.get(oneway, BOTH_WAYS)
    for direction, key_suffix in ((Passage.FORWARD, ":forward"), (Passage.BACKWARD, ":backward")):
        permission = _permission(tags, mode, key_suffix)
        if permission in _CLOSED:
            directions &= ~direction
        elif permission:
            directions |= direction
    return directions


def _general_oneway(tags: Tags, mode: Mode) -> str:
    """The stated or implied value of the plain tag "oneway", or "" if that does not apply to the mode."""
    if mode is Mode.WALK:
        if tags["highway"] in _FOOTWAYS:
            return tags.get("oneway", "")
        return ""  # On a street, the sign is for vehicles.
    if mode is Mode.CYCLE and _has_cycle_lanes_both_ways(tags):
        return ""
    if tags.get("junction") in ("roundabout", "circular") or tags["highway"] == "motorway":
        return tags.get("oneway", "yes")
    return tags.get("oneway", "")


def _has_cycle_lanes_both_ways(tags: Tags) -> bool:
    if tags.get("cycleway:both") in _CYCLE_LANES:
        return True
    if tags.get("cycleway:left") in _CYCLE_LANES and tags.get("cycleway:right") in _CYCLE_LANES:
        return True
    return any(tags.get(key, "").startswith("opposite") for key in _CYCLE_LANE_KEYS)

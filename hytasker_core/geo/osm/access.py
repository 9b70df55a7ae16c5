"""What OpenStreetMap's tags allow a walker, a cyclist and a driver. docs/streets.md has the rules in words."""

from dataclasses import dataclass

from hytasker_core.geo.osm.extract import Relation, Tags
from hytasker_core.geo.streets.roads import BOTH_WAYS, Passage, TurnRule
from hytasker_core.geo.travel import Mode


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_THROUGH_ROADS = _words("trunk primary secondary tertiary residential")
_STREETS = _THROUGH_ROADS | {f"{road}_link" for road in _THROUGH_ROADS}
_STREETS |= _words("unclassified living_street service road track")
_MOTORWAYS = _words("motorway motorway_link")
_FOOTWAYS = _words("footway pedestrian steps path corridor elevator platform")
_OTHER_WAYS = _words("cycleway bridleway busway")

_OPEN = _words("yes designated permissive official public allowed use_sidepath optional_sidepath dismount")
_FOR_SOME = _words("private destination customers delivery permit residents restricted")
_CLOSED = _words("no none agricultural forestry emergency psv bus military discouraged")
_SERVING_ONE_PLACE = _words("driveway parking_aisle drive-through")
_WALLS = _words("wall fence jersey_barrier debris barrier_board")
_POSTS = _words(
    "bollard block chain bar kissing_gate cycle_barrier motorcycle_barrier stile turnstile bus_trap planter"
)
_LANES = _words("lane track shared_lane share_busway")
_SIDES = ("cycleway", "cycleway:left", "cycleway:right", "cycleway:both")


@dataclass(frozen=True)
class _Profile:
    keys: tuple[str, ...]
    """The tags that name this mode, from the most exact to the widest."""
    highways: frozenset[str]
    barriers: frozenset[str]


_PROFILES = {
    Mode.WALK: _Profile(("foot",), _STREETS | _FOOTWAYS, _WALLS),
    Mode.CYCLE: _Profile(("bicycle", "vehicle"), _STREETS | {"cycleway", "path"}, _WALLS),
    Mode.DRIVE: _Profile(("motorcar", "motor_vehicle", "vehicle"), _STREETS | _MOTORWAYS, _WALLS | _POSTS),
}
_MODE_KEYS = {key for profile in _PROFILES.values() for key in profile.keys}
NODE_KEYS = ("barrier", "access", *_MODE_KEYS)
KEYS = frozenset(
    {*NODE_KEYS, *_SIDES, *_words("highway area service oneway junction motorroad sac_scale impassable smoothness")}
    | _words("tunnel bridge bollard type restriction except")
    | {form.format(key) for key in _MODE_KEYS for form in ("oneway:{}", "restriction:{}", "{}:forward", "{}:backward")}
)


def passage(tags: Tags, mode: Mode) -> int:
    """The bits of `Passage` for a way; 0 if it is closed."""
    highway = tags.get("highway", "")
    if highway not in _STREETS | _MOTORWAYS | _FOOTWAYS | _OTHER_WAYS or tags.get("area") == "yes":
        return 0
    if mode is Mode.CYCLE and highway in _FOOTWAYS and (highway == "steps" or not _is_open(tags, mode)):
        pushed = passage(tags, Mode.WALK)
        return pushed and pushed | Passage.LAST_RESORT | Passage.NO_STOPPING
    if not _is_open(tags, mode):
        return 0
    directions = _directions(tags, mode)
    is_private = (_permission(tags, mode) or _answer(tags.get("access"))) in _FOR_SOME
    is_private |= mode is Mode.DRIVE and tags.get("service") in _SERVING_ONE_PLACE
    is_off_the_ground = tags.get("tunnel", "no") not in ("no", "building_passage") or tags.get("bridge", "no") != "no"
    no_stopping = is_off_the_ground or highway in _MOTORWAYS
    return directions and directions | Passage.PRIVATE * is_private | Passage.NO_STOPPING * no_stopping


def is_barrier(tags: Tags, mode: Mode) -> bool:
    """Whether a node stops this mode."""
    if permission := _permission(tags, mode):
        return permission in _CLOSED and not (mode is Mode.CYCLE and tags.get("highway") == "crossing")
    if access := _answer(tags.get("access")):
        return access in _CLOSED
    return tags.get("barrier") in _PROFILES[mode].barriers and tags.get("bollard") != "rising"


def turn_rule(relation: Relation, mode: Mode) -> TurnRule | None:
    tags, keys = relation.tags, _PROFILES[mode].keys
    rule = next(filter(None, (tags.get(f"restriction:{key}") for key in keys)), tags.get("restriction", ""))
    if mode is Mode.WALK or not rule.startswith(("no_", "only_")) or set(keys) & set(tags.get("except", "").split(";")):
        return None

    def members(kind: str, role: str) -> list[int]:
        return [member.id for member in relation.members if (member.kind, member.role) == (kind, role)]

    start, via, along, end = members("w", "from"), members("n", "via"), members("w", "via"), members("w", "to")
    if len(start) != 1 or len(end) != 1 or len(via) + bool(along) != 1:
        return None
    return TurnRule((*start, *along, *end), via[0] if via else None, rule.startswith("only_"))


def _answer(value: str | None) -> str:
    """Of "no;delivery" and the like, the most generous part. Unknown words say nothing."""
    parts = {part.strip() for part in (value or "").split(";")}
    return next((min(known) for words in (_OPEN, _FOR_SOME, _CLOSED) if (known := parts & words)), "")


def _permission(tags: Tags, mode: Mode, suffix: str = "") -> str:
    return next(filter(None, (_answer(tags.get(key + suffix)) for key in _PROFILES[mode].keys)), "")


def _is_open(tags: Tags, mode: Mode) -> bool:
    if permission := _permission(tags, mode):
        return permission not in _CLOSED
    if _answer(tags.get("access")) in _CLOSED or tags.get("impassable") == "yes":
        return False
    if mode is not Mode.WALK and tags.get("smoothness") == "impassable":
        return False
    if mode is not Mode.DRIVE and (tags.get("motorroad") == "yes" or tags.get("sac_scale", "hiking") != "hiking"):
        return False
    return tags["highway"] in _PROFILES[mode].highways


def _directions(tags: Tags, mode: Mode) -> int:
    oneway = tags.get(f"oneway:{_PROFILES[mode].keys[0]}") or _usual_oneway(tags, mode)
    directions = {"-1": Passage.BACKWARD, "reverse": Passage.BACKWARD, "reversible": 0}.get(oneway, BOTH_WAYS)
    directions = Passage.FORWARD if oneway in ("yes", "true", "1") else directions
    for direction, suffix in ((Passage.FORWARD, ":forward"), (Passage.BACKWARD, ":backward")):
        if permission := _permission(tags, mode, suffix):
            directions = directions & ~direction if permission in _CLOSED else directions | direction
    return directions


def _usual_oneway(tags: Tags, mode: Mode) -> str:
    if mode is Mode.WALK:  # On a street, the sign is for vehicles.
        return tags.get("oneway", "") if tags["highway"] in _FOOTWAYS else ""
    lanes = [tags.get(side, "") for side in _SIDES]
    on_both_sides = lanes[3] in _LANES or {lanes[1], lanes[2]} <= _LANES
    if mode is Mode.CYCLE and (on_both_sides or any(lane.startswith("opposite") for lane in lanes)):
        return ""
    is_implied = tags.get("junction") in ("roundabout", "circular") or tags["highway"] == "motorway"
    return tags.get("oneway", "yes" * is_implied)

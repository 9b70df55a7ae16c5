"""What column names and a file's title say of coordinates: their parts, side of the globe, order and unit.

An axis is `Role.LAT` or `Role.LON`. Its negative side is south or west.
"""

import re

from hytasker_core.ingest.vocabulary.roles import Role, is_point, spaced_name, squashed

MINUTE_WORDS = r"(min(ut[eo]n?s?)?|mn|mm|m|分)\b"
SECOND_WORDS = r"(se[ck](ond[ei]?s?|unden?)?|seg(undos?)?|sc|ss|s|秒)\b"
NEGATIVE_LETTER = {Role.LAT: "S", Role.LON: "W"}
PACKED_DEGREES = re.compile(r"(?i)d+(\W?)mm(\W?ss)?")
"""Matches a format's name, such as DDMM or DD.MMSS. The groups are the separator and the seconds."""

_AXIS_WORDS = {Role.LAT: r"lat|breite|緯度|纬度|ns\b", Role.LON: r"lon|lng|lange|経度|经度|ew\b|eo\b"}
_NEGATIVE_WORDS = {Role.LAT: r"south|sud|sur|sul|南纬|南緯", Role.LON: r"west|ouest|oeste|ovest|西经|西経"}
_COORDINATE_WORDS = r"latitud\w*|longitud\w*|\blats?\b|\blon[gs]?\b|degr[eé]\w*|grados|graus|hemi\w*|°"
_WORDS_BETWEEN = "are|is|all|in|en|em|given|positive|decimal|and|et|y|e|north|south|nord|sud|norte|sur|sul|[NS]"
_NAMES_A_PROJECTION = re.compile(r".*(srid|epsg|crs|srs|projection|spatialref|datum|coord\w*sys).*")
_GRID_AXIS_WORDS = {
    Role.LAT: r"\b(y|north(ings?)?|norte|nord|hoch(wert)?|nordwert|utm n)\b",
    Role.LON: r"\b(x|east(ings?)?|l?este|est|rechts(wert)?|ost(wert)?|utm e)\b",
}
_GRID_IN_NAME = {
    "EPSG:27700": r"\b(os|osgb|bng|british)\b",
    "EPSG:2157": r"\bitm\b",
    "EPSG:2154": r"\bl(ambert)? ?93\b",
    "EPSG:28992": r"\brd\b",
    "EPSG:2056": r"\blv ?95\b",
    "EPSG:2193": r"\bnztm",
}
_SCALE_IN_NAME = {"E7": r"e7|10\^?7", "E6": r"e6|micro|10\^?6|[uµ]deg", "E5": r"e5|10\^?5", "semicircles": "semicircle"}


def is_part_of_coordinate(name: str) -> bool:
    """Whether a name may be that of a coordinate's minutes, seconds or hemisphere."""
    unit = f"({MINUTE_WORDS}|{SECOND_WORDS})"
    if any(mentions_axis_and_unit(name, axis, unit) for axis in _AXIS_WORDS):
        return True
    return bool(re.search(r"\b(ref|dir|direction|hemi\w*|ns|ew)\b", spaced_name(name)))


def mentions_axis_and_unit(name: str, axis: Role, unit_pattern: str) -> bool:
    """Whether a name, such as lat_min, has both a word for the axis and one for the unit."""
    words = spaced_name(name)
    return bool(re.search(_AXIS_WORDS[axis], words) and re.search(rf"(\b|lat|lon|long){unit_pattern}", words))


def mentions_axis_or_hemisphere(name: str, axis: Role) -> bool:
    """Whether a name, such as GPSLatitudeRef, suits a column that gives the side of the globe for this axis."""
    return bool(re.search(rf"\b(gps)?({_AXIS_WORDS[axis]}|hemi)", spaced_name(name)))


def name_says_negative(name: str, axis: Role, *, is_signed: bool) -> bool:
    """Whether a name puts its numbers south or west. If the numbers are signed, only a unit such as °W counts."""
    letter = NEGATIVE_LETTER[axis]
    if re.search(rf"(°|\(|\[|deg ?) ?{letter}\b", name):
        return True
    return not is_signed and bool(re.search(rf"\b({_NEGATIVE_WORDS[axis]}|{letter.lower()}$)\b", spaced_name(name)))


def title_says_negative(title: str, axis: Role) -> bool:
    """Whether the text above a table says something like "longitudes are in degrees west"."""
    if re.search(r"(?i)negative|minus|\bsigned", title):
        return False
    side = rf"(?:(?:{_NEGATIVE_WORDS[axis]})(?:ern|wards?)?\b|(?-i:{NEGATIVE_LETTER[axis]}\b))"
    # Only certain words may stand between, or "Coordinates of West Java" would match.
    between = rf"(?:[ :=(,/]+(?:{_WORDS_BETWEEN})\b)*[ :=(,/]*"
    statement = rf"(?i)(?:{_COORDINATE_WORDS}){between}{side}(?! (?-i:[A-Z][a-z]))|\b{side} ({_COORDINATE_WORDS})"
    return bool(re.search(statement, title))


def name_says_lat_first(name: str) -> bool | None:
    """Whether a column that holds both coordinates puts the latitude first. None if its name does not tell."""
    letters = squashed(name)
    if re.search("l(on|ng).*lat", letters):
        return False
    if re.search("lat.*l(on|ng)", letters) or (re.search("gps|geopoint", letters) and is_point(letters)):
        return True
    return None


def is_projection_name(name: str) -> bool:
    """Whether a name is that of a column which gives the coordinates' projection."""
    return bool(_NAMES_A_PROJECTION.fullmatch(squashed(name)))


def is_northing_name(name: str) -> bool:
    """Whether a name means a projected northing, and not a latitude."""
    return bool(re.fullmatch(r"(?i)y|.*northing.*", name))


def grid_axis_in_name(name: str) -> Role | None:
    """The axis of a grid that a word in a name suggests: `Role.LAT` for the northing, `Role.LON` for the easting."""
    return next((axis for axis, words in _GRID_AXIS_WORDS.items() if re.search(words, spaced_name(name))), None)


def grids_in_name(name: str) -> list[str]:
    """The codes of the national grids that a name such as "OS Grid Ref" hints at."""
    return [code for code, words in _GRID_IN_NAME.items() if re.search(words, name.lower().replace("_", " "))]


def scale_in_name(name: str) -> str:
    """The scale that a name such as latitudeE7 gives to whole numbers, or an empty string."""
    for scale, pattern in _SCALE_IN_NAME.items():
        if re.search(pattern, name, re.IGNORECASE):
            return scale
    return ""

"""Put a coordinate together whose minutes, seconds or hemisphere stand elsewhere in the file."""

import re

from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import Columns
from hytasker_core.ingest.roles import Role, words_of
from hytasker_core.ingest.values.numbers import compass_letter, number, side_in
from hytasker_core.ingest.values.text import Text, joined, mapped, sample

_AXES = {Role.LAT: r"lat|breite|緯度|纬度|ns\b", Role.LON: r"lon|lng|lange|経度|经度|ew\b|eo\b"}
_LETTERS = {Role.LAT: set("NS"), Role.LON: set("EW")}
_MINUTES = r"(min(ut[eo]n?s?)?|mn|mm|m|分)\b"
_SECONDS = r"(se[ck](ond[ei]?s?|unden?)?|seg(undos?)?|sc|ss|s|秒)\b"
_NEGATIVE = {Role.LAT: r"south|sud|sur|sul|南纬|南緯", Role.LON: r"west|ouest|oeste|ovest|西经|西経"}
_OF_AN_AXIS = r"latitud\w*|longitud\w*|\blats?\b|\blon[gs]?\b|degr[eé]\w*|grados|graus|hemi\w*|°"
_SMALL_WORDS = "are|is|all|in|en|em|given|positive|decimal|and|et|y|e|north|south|nord|sud|norte|sur|sul|[NS]"
_PACKED = re.compile(r"(?i)d+(\W?)mm(\W?ss)?")


def is_part(name: str) -> bool:
    """Whether a name may be that of a coordinate's minutes, seconds or hemisphere."""
    words = " ".join(words_of(name))
    of_axis = re.search("|".join(_AXES.values()), words) and re.search(
        rf"(\b|lat|lon|long)({_MINUTES}|{_SECONDS})", words
    )
    return bool(of_axis or re.search(r"\b(ref|dir|direction|hemi\w*|ns|ew)\b", words))


def whole_coordinate(table: Table, at: int, axis: Role) -> tuple[Text, Columns, str]:
    """The coordinate as text, the columns that it is made of, and what else it took to read it."""
    columns: Columns = (at,)
    if all(re.fullmatch(r"-?\d{1,3}(\.0)?°?", cell) for cell in sample(table.columns[at], 50)):
        for pattern in (_MINUTES, _SECONDS):
            if (part := _sixtieths(table, columns, axis, pattern)) is None:
                break
            columns += (part,)
    text = table.columns[at]
    if len(columns) > 1:
        parts = [mapped(table.columns[part], _bare) for part in columns]
        text = joined(parts, " ")
    elif packed := _PACKED.search(table.header[at]):
        text = mapped(text, lambda cell: _unpacked(cell, has_point=packed[1] == ".", has_seconds=bool(packed[2])))
    cells = sample(text, 50)
    if any(map(compass_letter, cells)):
        return text, columns, ""
    if (side := _side_column(table, columns, axis)) is not None:
        return joined([text, mapped(table.columns[side], side_in)], " "), (*columns, side), ""
    if where := _said_to_be_negative(table, at, axis, is_signed=any(cell.startswith("-") for cell in cells)):
        letter, word = ("S", "south") if axis is Role.LAT else ("W", "west")
        return joined([text, letter], " "), columns, f" ({word}, as {where} says)"
    return text, columns, ""


def _unpacked(cell: str, *, has_point: bool, has_seconds: bool) -> str:
    """Take apart 52.2943 under a name with DD.MMSS, or 522943 under one with DDMMSS."""
    if not (match := re.fullmatch(r"(-?)(\d+)[.,]?(\d*)", cell)):
        return cell
    sign, whole, rest = match.groups()
    size = 4 if has_seconds else 2
    if has_point:
        whole, rest = whole + rest[:size].ljust(size, "0"), rest[size:]
    whole = whole.zfill(size + 1)
    return sign + " ".join(filter(None, [whole[:-size], whole[-size:][:2], whole[-size:][2:]])) + f".{rest or 0}"


def _bare(cell: str) -> str:
    return re.sub(r"[°'\"]|(?<=\d)\.0$", "", cell) or "0"


def _sixtieths(table: Table, before: Columns, axis: Role, unit: str) -> int | None:
    """A column that is named for the axis and the unit; or the next, if its name says no more than the unit."""
    names = {at: " ".join(words_of(table.header[at])) for at in table.columns if at not in before}
    named = [
        at
        for at, name in names.items()
        if re.search(_AXES[axis], name) and re.search(rf"(\b|lat|lon|long){unit}", name)
    ]
    beside = [at for at in (before[-1] + 1,) if at in names and re.fullmatch(f"|{unit}", names[at])]
    for at in sorted(named + beside, key=lambda at: abs(at - before[-1] - 1)):
        if (cells := sample(table.columns[at], 50)) and all(0 <= number(_bare(cell)) <= 60 for cell in cells):
            return at
    return None


def _side_column(table: Table, columns: Columns, axis: Role) -> int | None:
    """A size may be S and a region West. So a name must say what it is, or the other axis must have its side too."""
    for at in sorted(set(table.columns) - set(columns), key=lambda at: abs(at - columns[-1] - 0.6)):
        is_named = re.search(rf"\b(gps)?({_AXES[axis]}|hemi)", " ".join(words_of(table.header[at])))
        if (is_named or at == max(columns) + 1) and _holds_sides(table, at, axis):
            other = Role.LON if axis is Role.LAT else Role.LAT
            step = len(columns) + 1
            if is_named or not table.header[at] or any(_holds_sides(table, at + away, other) for away in (step, -step)):
                return at
    return None


def _holds_sides(table: Table, at: int, axis: Role) -> bool:
    sides = {side_in(cell) for cell in sample(table.columns[at], 50)} if at in table.columns else set()
    return bool(sides) and sides <= _LETTERS[axis]


def _said_to_be_negative(table: Table, at: int, axis: Role, *, is_signed: bool) -> str:
    letter, name = "S" if axis is Role.LAT else "W", table.header[at]
    if re.search(rf"(°|\(|\[|deg ?) ?{letter}\b", name) or (
        not is_signed and re.search(rf"\b({_NEGATIVE[axis]}|{letter.lower()}$)\b", " ".join(words_of(name)))
    ):
        return "its name"
    # Only small words may stand between, or "Coordinates of West Java" would do.
    side = rf"(?:(?:{_NEGATIVE[axis]})(?:ern|wards?)?\b|(?-i:{letter}\b))"
    between = rf"(?:[ :=(,/]+(?:{_SMALL_WORDS})\b)*[ :=(,/]*"
    said = rf"(?i)(?:{_OF_AN_AXIS}){between}{side}(?! (?-i:[A-Z][a-z]))|\b{side} ({_OF_AN_AXIS})"
    is_denied = re.search(r"(?i)negative|minus|\bsigned", table.titles[0])
    return "the title" if not is_signed and not is_denied and re.search(said, table.titles[0]) else ""

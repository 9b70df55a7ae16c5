"""Put a coordinate together whose minutes, seconds or hemisphere stand elsewhere in the file."""

import re

from hytasker_core.loading.columns.chosen import Columns
from hytasker_core.loading.roles import Role, squashed, words_of
from hytasker_core.loading.tables.table import Table
from hytasker_core.loading.values.numbers import compass_letter, number, side_in
from hytasker_core.loading.values.text import Text, joined, mapped, sample

_AXES = {Role.LAT: r"lat|breite|ns\b", Role.LON: r"lon|lng|lange|ew\b|eo\b"}
_LETTERS = {Role.LAT: set("NS"), Role.LON: set("EW")}
_MINUTES = r"(min(ut[eo]n?s?)?|mn|mm|m|分)\b"
_SECONDS = r"(se[ck](ond[ei]?s?|unden?)?|seg(undos?)?|sc|ss|s|秒)\b"
_SIDE = re.compile(r"|ns|ew|eo|.*(lat|lon|lng|hemi|breite|lange).*|dir|ref|side|sign|card(inal)?")
_NEGATIVE = {Role.LAT: r"south|sud|sur|sul|南纬|南緯", Role.LON: r"west|ouest|oeste|ovest|西经|西経"}
_OF_COORDINATES = r"latitud\w*|longitud\w*|\blats?\b|\blon[gs]?\b|coord\w*|degr\w*|grados|graus|hemi\w*|°"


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
    cells = sample(text, 50)
    if any(map(compass_letter, cells)):
        return text, columns, ""
    if (side := _side_column(table, columns, axis)) is not None:
        return joined([text, mapped(table.columns[side], side_in)], " "), (*columns, side), ""
    if where := _said_to_be_negative(table, at, axis, is_signed=any(cell.startswith("-") for cell in cells)):
        letter, word = ("S", "south") if axis is Role.LAT else ("W", "west")
        return joined([text, letter], " "), columns, f" ({word}, as {where} says)"
    return text, columns, ""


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
    """A heading also holds compass letters, but of both axes, and a flag holds N but stands apart."""
    for at in sorted(set(table.columns) - set(columns), key=lambda at: abs(at - columns[-1] - 0.6)):
        name, is_beside = squashed(table.header[at]), at in (max(columns) + 1, min(columns) - 1)
        is_named = re.search(f"{_AXES[axis]}|hemi", name) or name in ("ns", "ew", "eo")
        if is_named or is_beside:
            sides = {side_in(cell) for cell in sample(table.columns[at], 50)}
            if sides and sides <= _LETTERS[axis] and (is_named or _SIDE.fullmatch(name) or len(sides) == 1):
                return at
    return None


def _said_to_be_negative(table: Table, at: int, axis: Role, *, is_signed: bool) -> str:
    letter, name = "S" if axis is Role.LAT else "W", table.header[at]
    if re.search(rf"(°|\(|\[|deg ?) ?{letter}\b", name) or (
        not is_signed and re.search(rf"\b({_NEGATIVE[axis]}|{letter.lower()}$)\b", " ".join(words_of(name)))
    ):
        return "its name"
    side = rf"(?:\b(?:{_NEGATIVE[axis]})(?:ern|wards?)?\b|(?-i:°\s?{letter}\b))"
    said = rf"(?i)({_OF_COORDINATES})[^.;\n]{{0,30}}?{side}|{side} ({_OF_COORDINATES})|(?-i:°\s?{letter}\b)"
    is_denied = re.search(r"(?i)negative|minus|signed\b", table.titles[0]) and "unsigned" not in table.titles[0].lower()
    return "the title" if not is_signed and not is_denied and re.search(said, table.titles[0]) else ""

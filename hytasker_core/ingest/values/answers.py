"""What people type into a form or a shared sheet: sums of money, counts, chances, and ways of saying nothing."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from hytasker_core.ingest.values.numbers import number
from hytasker_core.ingest.values.text import folded

_NOTHING = re.compile(
    r"[\W_]*|[#\\(<]?(n|n ?[/.]? ?[acdr]\.?|s[/.]o\.?|k\. ?a\.?|nan|null|nil|none|empty|blank|tb[acd]|unknown|default"
    r"|not (applicable|available|given|sure|known)|(do not|don.?t) know|no (answer|limit|preference)|unlimited"
    r"|any|either|both|neant|aucune?|sans objet|inconnue?"
    r"|ningun[oa]|no aplica|nao se aplica|nenhuma?|keine|entfallt)[)>]?"
)
_SUM = re.compile(
    r"(?P<before>[^\d(+−-]*?) ?"
    r"(?P<figure>[-−]?[.,]?\d[\d .,'’]*?(?:[eE][-+]?\d\d?)?)"
    r"(?:[.,/][-–=]+|\.)? ?"  # As in 750.- and 750/=
    r"(?P<after>\D*)"
)
_CURRENCY_WORDS = re.compile(
    r"(f ?)?cfa|f|frs?|francs?|euros?|eur|usd|dollars?|pounds?|naira|cedis?|[ktu]?shs?|shillings?|birr|rands?|rs|rp|rm"
    r"|rupees?|taka|tk|pesos?|reais|soles|yen|yuan|rmb|won|baht|dong|đ|zł|zl|kr|kc|ft|lei|tl|dhs?|dirhams?|dinars?|dt|da"
    r"|ar|元|円|원|руб|р|грн"  # noqa: RUF001
)
_NO_CURRENCY = {"km", "kms", "hr", "hrs", "min", "max", "day", "pts", "no", "yes", "ca", "per", "pct"}
_WITH_THREE_DECIMALS = {"bhd", "dt", "jod", "kd", "kwd", "lyd", "omr", "tnd"}
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_SURELY_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])(\d{2,3}\1)+\d{3}")
_SURELY_DECIMAL = re.compile(r"(?:(?=.\d\d?$|.\d{4,}$)|^(?:0?|\d{4,})(?=.\d{3}$))([.,])")
_COUNT = re.compile(r"(?:up to |max\.? ?|x ?)?(\d[\d.,]*) ?(?:x|tasks?|taches?|tareas?|tarefas?|readings?|times?)?")


def says_nothing(text: str) -> bool:
    """Whether a cell is empty, or as good as empty: n/a, a dash, "not sure"."""
    return bool(_NOTHING.fullmatch(folded(text))) and not any(unicodedata.category(sign) == "So" for sign in text)


def count(text: str) -> float:
    """Read "3", "3.0" or "3 tasks". Not-a-number for anything else."""
    match = _COUNT.fullmatch(folded(text).lstrip("'"))
    value = number(match[1]) if match and not _THOUSANDS_OR_DECIMALS.fullmatch(match[1]) else math.nan
    return value if value.is_integer() else math.nan


def bare_percentage(text: str) -> float:
    return number(text.strip("%"))


@dataclass(frozen=True)
class Sums:
    """A column of money."""

    values: list[float]
    """Not-a-number where a cell is no plain sum, such as "5 per km"."""
    guessed: list[int]
    """The rows whose "1,500" was taken as thousands, with nothing to confirm it."""
    signs: list[str]
    """The different currency symbols."""

    @classmethod
    def of(cls, cells: Sequence[str]) -> "Sums":
        parts = [_figure_and_currency(cell) for cell in cells]
        decimal_marks = {match[1] for figure, _ in parts if (match := _SURELY_DECIMAL.search(figure))}
        values, guessed = [], []
        for row, (figure, currency) in enumerate(parts):
            either = _THOUSANDS_OR_DECIMALS.fullmatch(figure)
            grouped = either and either[1] not in decimal_marks and currency not in _WITH_THREE_DECIMALS
            if grouped and not currency and not decimal_marks:
                guessed.append(row)
            values.append(
                number(re.sub("[.,]", "", figure) if grouped or _SURELY_GROUPED.fullmatch(figure) else figure)
            )
        return cls(values, guessed, sorted({sign for _, currency in parts for sign in currency if _is_sign(sign)}))


def _figure_and_currency(text: str) -> tuple[str, str]:
    plain = " ".join(text.lstrip("'").split())
    if not (match := _SUM.fullmatch(plain)) or len(plain) > 40:
        return "", ""
    before, after = (match[side].strip(" ./") for side in ("before", "after"))
    if "/" in match["after"] or not (_is_currency(before, leading=True) and _is_currency(after, leading=False)):
        return "", ""
    return match["figure"].strip(), folded(before + after)


def _is_currency(text: str, *, leading: bool) -> bool:
    """After a figure, letters may also be a unit or a multiplier, so only known ones pass."""
    word = folded(text)
    letters = "".join(sign for sign in word if not _is_sign(sign)).strip()
    if word in _NO_CURRENCY or (word == "¢" and not leading):
        return False
    if not letters or _CURRENCY_WORDS.fullmatch(letters) or re.fullmatch("[A-Z]{3}", text):
        return True
    return (
        (leading or word != letters) and bool(re.fullmatch(r"[^\W\d]{1,3}|#", letters)) and (leading or letters != "k")
    )


def _is_sign(character: str) -> bool:
    return unicodedata.category(character) == "Sc"

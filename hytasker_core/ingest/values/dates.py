"""Read the date in a timestamp, and decide once for a column in which order its numbers stand."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import shortened
from hytasker_core.ingest.values.text import folded

YEARS = range(1971, 2100)
"""Dates outside these, 1970 among them, are what systems write where they have none."""

_BUDDHIST_ERA = 543
"""How far the years of Thailand are ahead."""
_MONTH_NAMES = """
    january janvier enero januar janeiro gennaio januari ocak января январь,
    february fevrier febrero februar fevereiro febbraio februari şubat февраля февраль,
    march mars marzo marz mrz marco maart mrt maret mart марта, april avril abril aprile nisan апреля апрель,
    may mai mayo maio maggio mei mayıs мая май, june juin junio juni junho giugno haziran июня июнь,
    july juillet julio juli julho luglio temmuz июля июль, august aout agosto augustus agustus ağustos августа,
    september septembre septiembre setembro settembre eylül сентября сентябрь,
    october octobre octubre oktober outubro ottobre ekim октября октябрь,
    november novembre noviembre novembro kasım ноября ноябрь,
    december decembre diciembre dezember dezembro dicembre desember aralık декабря декабрь"""
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(folded(_MONTH_NAMES).split(","), 1)
    for name in names.split()
    for length in (3, 4, len(name))
    if name[:length] != "jui"
}
_IDLE_WORD = re.compile(
    r"(mon|tue|wed|thu|fri|sat|sun|lun|mer|jeu|ven|sam|dim|mie|jue|vie|sab|dom|die|mit|don|fre|son)[a-z]*"
    r"|mardi|martes|mo|di|mi|do|fr|sa|so|t|at|a|le|las|de|del|of|on|the|um|st|nd|rd|th|er|as|alle|om|г|в"
)


def is_a_calendar_word(word: str) -> bool:
    """Whether a word in lower case is a month or a day of the week, as some people's names are too."""
    return word in _MONTHS or bool(re.fullmatch(r"(mon|tues|wednes|thurs|fri|satur|sun)day|sat|sun|domingo", word))


class Order(StrEnum):
    YEAR_FIRST = "year first"
    DAY_FIRST = "day first"
    MONTH_FIRST = "month first"


@dataclass(frozen=True)
class WrittenDate:
    text: str
    numbers: tuple[int, int, int]
    order: Order | None
    """None where the writing itself does not tell."""
    short_year: bool = False

    def form(self, order: Order) -> str:
        """How it is read in a column of the given order."""
        if self.order is None or (self.short_year and order == Order.YEAR_FIRST):
            return order
        return "month by name" if self.order == Order.DAY_FIRST else self.order

    def read(self, order: Order) -> date | None:
        first, second, third = self.numbers
        if self.order and not (self.short_year and order == Order.YEAR_FIRST):
            order = self.order
        year, month, day = {
            Order.YEAR_FIRST: (first, second, third),
            Order.DAY_FIRST: (third, second, first),
            Order.MONTH_FIRST: (third, first, second),
        }[order]
        if year < 100 and self.short_year:
            year += 1900 if year >= 70 else 2000
        if year - _BUDDHIST_ERA in YEARS:
            year -= _BUDDHIST_ERA
        with suppress(ValueError):
            return date(year, month, day) if year in YEARS else None
        return None


def written_date(text: str) -> WrittenDate | None:
    if re.search(r"\d:\d", text):
        return None
    tokens = re.findall(r"[0-9]+|[^\W\d_]+", folded(text[:80]))
    digits = [token for token in tokens if token.isdigit()]
    words = [token for token in tokens if not token.isdigit() and not _IDLE_WORD.fullmatch(token)]
    if words[:1] == ["mar"] and len(words) + len(digits) == 4:
        del words[0]  # Tuesday, not March.
    if len(digits) == 1 and len(digits[0]) == 8:
        whole = digits[0]
        year_first = re.match(r"(19|20)\d\d[01]", whole)
        digits = [whole[:4], whole[4:6], whole[6:]] if year_first else [whole[:2], whole[2:4], whole[4:]]
    named = len(words) == 1 and words[0] in _MONTHS and len(digits) == 2
    if named:
        digits.insert(1, str(_MONTHS[words[0]]))
    if (words and not named) or not re.fullmatch(
        r"[0-9]{4}( [0-9]{1,2}){2}|([0-9]{1,2} ){2}([0-9]{2}){1,2}", " ".join(digits)
    ):
        return None
    first, second, third = map(int, digits)
    order = Order.YEAR_FIRST if len(digits[0]) == 4 else Order.DAY_FIRST if named else None
    short_year = 4 not in map(len, digits)
    return WrittenDate(text.strip(" ,T"), (first, second, third), order, short_year)


def decide_order(name: str, dates: Sequence[WrittenDate], day_first: bool | None, known: date | None) -> Order:
    """The order of the dates that do not tell their own. `known` is a day that should be among them."""
    told = None if day_first is None else Order.DAY_FIRST if day_first else Order.MONTH_FIRST
    unsure = [one for one in dates if one.order is None]
    if known and not told:
        for order in (Order.DAY_FIRST, Order.MONTH_FIRST, Order.YEAR_FIRST):
            if any(one.read(order) == known for one in unsure):
                return order
    if not told and _has_short_year_first(dates):
        return Order.YEAR_FIRST
    read = [(one, one.read(Order.DAY_FIRST), one.read(Order.MONTH_FIRST)) for one in unsure]
    proofs = {
        Order.DAY_FIRST: next((one for one, by_day, by_month in read if by_day and not by_month), None),
        Order.MONTH_FIRST: next((one for one, by_day, by_month in read if by_month and not by_day), None),
    }
    proven = {order: shortened(proof.text) for order, proof in proofs.items() if proof}
    if told and proven and told not in proven:
        ((order, proof),) = proven.items()
        raise HyTaskerError(f"{name} has the date {proof}, which cannot be {told}. Read it {order}.")
    if told or len(proven) == 1:
        return told or next(iter(proven))
    doubtful = next((entry for entry in read if entry[1] != entry[2]), None)
    if proven:
        raise _question(f"{name} has both {' and '.join(proven.values())}; the dates that do not fit will be dropped.")
    if doubtful:
        one, by_day, by_month = doubtful
        raise _question(f"In {name}, {shortened(one.text)} may be {_spelled(by_day)} or {_spelled(by_month)}.")
    return Order.DAY_FIRST


def _has_short_year_first(dates: Sequence[WrittenDate]) -> bool:
    """In 24-03-04, 24-03-05 the year is the end that changes less."""
    short = [one.numbers for one in dates if one.short_year]
    return len({numbers[0] for numbers in short}) < len({numbers[2] for numbers in short})


def _spelled(day: date | None) -> str:
    return f"{day:%d %B %Y}".lstrip("0")


def _question(doubt: str) -> QuestionError:
    return QuestionError(
        Issue(
            "day-or-month-first",
            f"{doubt} Does the day or the month come first?",
            answers=[Remedy.setting("Day first", day_first=True), Remedy.setting("Month first", day_first=False)],
        )
    )

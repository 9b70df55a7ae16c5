"""Rewrite dates and times from other languages and scripts with ASCII digits, colons, and AM or PM."""

import re
import unicodedata

import pyarrow as pa
import pyarrow.compute as pc

from hytasker_core.ingest.values.text import TextColumn, cells_matching, text_column

_MERIDIEM_WORDS = {
    "AM": "上午 早上 凌晨 清晨 午前 오전 ص صباحا صباحًا π.μ. πμ ÖÖ дп vorm. de. dop. SA ก่อนเที่ยง पूर्वाह्न",
    "PM": "下午 晚上 中午 傍晚 午後 오후 م مساء مساءً μ.μ. μμ ÖS пп nachm. du. odp. CH หลังเที่ยง अपराह्न",
}
_MERIDIEM_BY_WORD = {word: meridiem for meridiem, words in _MERIDIEM_WORDS.items() for word in words.split()}
_MERIDIEM_WORD = re.compile(
    r"(?<![A-Za-z\u0400-\u06ff])"  # Not inside a longer word of a script that uses spaces
    rf"({'|'.join(map(re.escape, _MERIDIEM_BY_WORD))})"
    r"(?![A-Za-z\u0370-\u06ff])"
)
_CLOCK = re.compile(r"\d\d?[:.]\d\d(?::\d\d(?:\.\d+)?)?(?![\d.])")  # 7:05, 7.05 or 7:05:30
_EAST_ASIAN_CLOCK = re.compile(r"(\d\d?) ?[時时点點시] ?(?:(\d\d?) ?[分분]? ?(?:(\d\d?) ?[秒초])?)?")  # 7点05分
_WEEKDAY = re.compile(r"\([^\W\d]{1,3}\)|(星期|周|週)\w|\w(曜日|요일)")  # (月), 星期一 or 月曜日
_DATE_SEPARATOR = re.compile(r"[年月日号년월일،]")  # The signs for year, month and day, and the Arabic comma
_NEEDS_REWRITING = (
    r"[^ -~]"  # Anything but printable ASCII
    r"|(\d |^)(vorm\.|nachm\.|de\.|du\.|dop\.|odp\.|SA|CH)( |$)|\. (de|du)\. "  # A word for AM or PM that is ASCII
)
_LONGEST_TIME = 100


def normalise_times(values: TextColumn) -> TextColumn:
    """Apply `normalise_time` to those cells of a column that need it."""
    if not len(values):
        return values
    needs_rewriting = cells_matching(values, _NEEDS_REWRITING)
    if not needs_rewriting.any():
        return values
    rewritten = text_column([normalise_time(value) for value in values.filter(needs_rewriting).to_pylist()])
    return pc.replace_with_mask(values, pa.array(needs_rewriting), rewritten)


def normalise_time(text: str) -> str:
    """Rewrite one date or time: "2024年3月4日 下午7点05分" becomes "2024 3 4 7:05:00 PM"."""
    text = unicodedata.normalize("NFKC", text[:_LONGEST_TIME])
    visible_characters = (character for character in text if unicodedata.category(character) != "Cf")
    # The digits of any script become ASCII ones.
    text = "".join(str(unicodedata.decimal(character, character)) for character in visible_characters)
    text = _EAST_ASIAN_CLOCK.sub(_clock_with_colons, text)
    text = _WEEKDAY.sub(" ", text)
    text = _DATE_SEPARATOR.sub(" ", text)
    if word := _MERIDIEM_WORD.search(text):
        # The word may stand anywhere, and AM or PM belongs after the clock time.
        text = f"{text[: word.start()]} {text[word.end() :]}"
        clock_end = max((clock.end() for clock in _CLOCK.finditer(text)), default=len(text))
        text = f"{text[:clock_end]} {_MERIDIEM_BY_WORD[word[1]]} {text[clock_end:]}"
    return " ".join(text.split())


def is_am_or_pm(text: str) -> bool:
    """Whether a cell holds only AM or PM, or a word for one of them in another script."""
    if re.fullmatch(r"(?i)[ap]\.? ?m\.?", text):
        return True
    return text in _MERIDIEM_BY_WORD and not text.isascii()


def _clock_with_colons(match: re.Match[str]) -> str:
    hour, minute, second = match.groups("0")
    return f" {hour}:{minute:0>2}:{second:0>2} "

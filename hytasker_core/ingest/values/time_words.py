"""Rewrite dates and times from other languages in the signs that the rest of the reading knows."""

import re
import unicodedata

import pyarrow as pa
import pyarrow.compute as pc

from hytasker_core.ingest.values.text import Text, matching, text_of

_HALVES = {
    "AM": "上午 早上 凌晨 清晨 午前 오전 ص صباحا صباحًا π.μ. πμ ÖÖ дп vorm. de. dop. SA ก่อนเที่ยง पूर्वाह्न",
    "PM": "下午 晚上 中午 傍晚 午後 오후 م مساء مساءً μ.μ. μμ ÖS пп nachm. du. odp. CH หลังเที่ยง अपराह्न",
}
_HALF_OF = {word: half for half, words in _HALVES.items() for word in words.split()}
_HALF = re.compile(rf"(?<![A-Za-z\u0400-\u06ff])({'|'.join(map(re.escape, _HALF_OF))})(?![A-Za-z\u0370-\u06ff])")
_CLOCK = re.compile(r"\d\d?[:.]\d\d(?::\d\d(?:\.\d+)?)?(?![\d.])")
_SPELLED_CLOCK = re.compile(r"(\d\d?) ?[時时点點시] ?(?:(\d\d?) ?[分분]? ?(?:(\d\d?) ?[秒초])?)?")
_WEEKDAY = re.compile(r"\([^\W\d]{1,3}\)|(星期|周|週)\w|\w(曜日|요일)")
_FOREIGN = r"[^ -~]|(\d |^)(vorm\.|nachm\.|de\.|du\.|dop\.|odp\.|SA|CH)( |$)|\. (de|du)\. "


def in_plain_writing(values: Text) -> Text:
    if not len(values) or not (is_foreign := matching(values, _FOREIGN)).any():
        return values
    rewritten = text_of([plainly(value) for value in values.filter(is_foreign).to_pylist()])
    return pc.replace_with_mask(values, pa.array(is_foreign), rewritten)


def plainly(text: str) -> str:
    """Give "2024 3 4 7:05 PM" for "2024年3月4日 下午7点05分"."""
    text = unicodedata.normalize("NFKC", text[:100])
    text = "".join(str(unicodedata.decimal(sign, sign)) for sign in text if unicodedata.category(sign) != "Cf")
    text = _SPELLED_CLOCK.sub(lambda clock: f" {clock[1]}:{clock[2] or 0:0>2}:{clock[3] or 0:0>2} ", text)
    text = re.sub(r"[年月日号년월일،]", " ", _WEEKDAY.sub(" ", text))
    if half := _HALF.search(text):
        text = f"{text[: half.start()]} {text[half.end() :]}"
        end = max((clock.end() for clock in _CLOCK.finditer(text)), default=len(text))
        text = f"{text[:end]} {_HALF_OF[half[1]]} {text[end:]}"
    return " ".join(text.split())


def is_half_of_day(text: str) -> bool:
    return bool(re.fullmatch(r"(?i)[ap]\.? ?m\.?", text)) or (text in _HALF_OF and not text.isascii())

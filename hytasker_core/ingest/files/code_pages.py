"""Guess the code page (the legacy encoding, such as Windows-1252) of text that is not UTF-8."""

import re

import charset_normalizer

from hytasker_core.ingest.vocabulary.roles import roles_among

WESTERN_PAGES = ("cp1252", "cp850", "mac_roman")
"""The code pages for Western European languages, the commonest first."""
_OTHER_PAGES = ("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874", "cp932",
                "gb18030", "cp949", "cp950")  # fmt: skip
CODE_PAGES = (*WESTERN_PAGES, *_OTHER_PAGES)

_UNLIKE_WESTERN_TEXT = re.compile(
    "[^\0-\x7fàáâãäåæçèéêëìíîïñòóôõöøùúûüßœÀÁÂÃÄÅÆÇÈÉÊËÍÎÏÑÓÔÕÖØÙÚÛÜŒ°ºª«»€’“”–—…\xa0]"  # A rare character
    "|[^\0-\x7f]{4}"  # Four in a row that are not ASCII
    "|[a-z][À-Ü]"  # An accented capital inside a word
)
_NON_ASCII_CELL = re.compile(rb"[^,;\t\n]*[\x80-\xff][^,;\t\n]*")
_JAPANESE_RUN = re.compile(rb"(?:[\x81-\x83\x88-\x98][\x40-\xfc]){2,}")
"""Kana and everyday kanji in cp932. Chinese, Korean and the alphabets use other bytes for common letters."""
_MIN_JAPANESE_SHARE = 0.6
_MAX_SAMPLE_BYTES = 20_000
_MAX_HEADER_BYTES = 2000


def guess_code_page(sample: bytes) -> str:
    """The likeliest code page for some lines of text. Statistics are unreliable on short text, so come last."""
    cells = _NON_ASCII_CELL.findall(sample[:_MAX_SAMPLE_BYTES])
    words = b" ".join(dict.fromkeys(cells))
    if _is_japanese(words):
        return "cp932"
    candidates = _pages_that_fit_header(sample.partition(b"\n")[0])
    if len(candidates) == 1:
        return candidates[0]
    for page in candidates:
        if page in WESTERN_PAGES and not _UNLIKE_WESTERN_TEXT.search(sample.decode(page, "replace")):
            return page
    rare_western_pages = WESTERN_PAGES[1:]
    candidates = [page for page in candidates if page not in rare_western_pages] or candidates
    if best := charset_normalizer.from_bytes(words, cp_isolation=candidates).best():
        return best.encoding
    return candidates[0]


def _is_japanese(words: bytes) -> bool:
    try:
        text = words.decode("cp932")
    except UnicodeError:
        return False
    non_ascii_letters = sum(not letter.isascii() for letter in text)
    japanese_letters = sum(map(len, _JAPANESE_RUN.findall(words))) / 2  # Two bytes each.
    return japanese_letters > _MIN_JAPANESE_SHARE * non_ascii_letters


def _pages_that_fit_header(line: bytes) -> list[str]:
    """The code pages in which a line names the most column roles (user, time ...). All pages if it names none."""
    role_counts = {}
    for page in CODE_PAGES:
        names = re.split(r"[,;\t|]", line[:_MAX_HEADER_BYTES].decode(page, "replace"))
        role_counts[page] = len(roles_among(names))
    most_roles = max(role_counts.values())
    return [page for page in CODE_PAGES if role_counts[page] == most_roles]

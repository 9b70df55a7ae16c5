"""Guess the code page of text that is not UTF-8."""

import re
from contextlib import suppress

import charset_normalizer

from hytasker_core.ingest.roles import roles_among

WESTERN_PAGES = ("cp1252", "cp850", "mac_roman")
_OTHER_PAGES = ("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874", "cp932",
                "gb18030", "cp949", "cp950")  # fmt: skip
CODE_PAGES = (*WESTERN_PAGES, *_OTHER_PAGES)
_NOT_WESTERN = re.compile(
    "[^\0-\x7fàáâãäåæçèéêëìíîïñòóôõöøùúûüßœÀÁÂÃÄÅÆÇÈÉÊËÍÎÏÑÓÔÕÖØÙÚÛÜŒ°ºª«»€’“”–—…\xa0]|[^\0-\x7f]{4}|[a-z][À-Ü]"
)
_JAPANESE_RUN = re.compile(rb"(?:[\x81-\x83\x88-\x98][\x40-\xfc]){2,}")
"""Kana and everyday kanji in cp932. Chinese, Korean and the alphabets keep their common letters elsewhere."""
_MOST_BYTES = 20_000


def likeliest_page(clues: bytes) -> str:
    """Statistics misjudge a few words, so surer signs are tried first."""
    cells = re.findall(rb"[^,;\t\n]*[\x80-\xff][^,;\t\n]*", clues[:_MOST_BYTES])
    words = b" ".join(dict.fromkeys(cells))
    if _is_japanese(words):
        return "cp932"
    known = {page: _known_names(clues.partition(b"\n")[0], page) for page in CODE_PAGES}
    pages = [page for page in CODE_PAGES if known[page] == max(known.values())]
    for page in pages:
        if len(pages) == 1 or (page in WESTERN_PAGES and not _NOT_WESTERN.search(clues.decode(page, "replace"))):
            return page
    pages = [page for page in pages if page not in WESTERN_PAGES[1:]] or pages
    best = charset_normalizer.from_bytes(words, cp_isolation=pages).best()
    return best.encoding if best else pages[0]


def _is_japanese(words: bytes) -> bool:
    with suppress(UnicodeError):
        letters = sum(not letter.isascii() for letter in words.decode("cp932"))
        return sum(map(len, _JAPANESE_RUN.findall(words))) / 2 > 0.6 * letters
    return False


def _known_names(line: bytes, page: str) -> int:
    """How many roles a line names in a code page, if it is a header."""
    return len(roles_among(re.split(r"[,;\t|]", line[:2000].decode(page, "replace"))))

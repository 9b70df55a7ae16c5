"""Recognise cells that are not real ids: booleans, names of categories, and placeholders for a missing id."""

import re
from collections.abc import Collection

from hytasker_core.ingest.values.text import folded

_TRUE_WORDS = frozenset({"1", "1.0", "true", "t", "yes", "y", "oui", "si", "sim", "ja", "vrai", "wahr"})
_FALSE_WORDS = frozenset({"0", "0.0", "false", "f", "no", "n", "non", "nao", "nein", "faux", "falsch"})
_CATEGORY = re.compile(
    # A system, a brand or a browser ...
    r"(android|ios|iphone|ipad|ipados|windows|linux|mac ?os|harmony ?os|apple|samsung|huawei|xiaomi|oppo|vivo|nokia"
    r"|motorola|tecno|infinix|itel|google|pixel|galaxy|redmi|chrome|safari|firefox|mozilla)"
    # ... and perhaps its version or model, as in "iphone14,2" or "samsung galaxy s21 ultra"
    r"(\d\d?,\d)?([ _](\d{1,2}(\.\d+)*|[a-z]\d{1,2}[a-z]?|pro|max|mini|plus|ultra"
    r"|galaxy|note|os|x[rs]?|se|phone|mobile)){0,4}"
    # A browser's user agent
    r"|mozilla/.*"
    # Kinds of device and of customer
    r"|web|app|mobile|desktop|tablet|phone|smartphone|member|casual|subscriber|customer|guest|registered|annual"
    r"|prepaid|postpaid|adult|child|student|senior|male|female|m|f"
    # Sources of a position, and kinds of call and of network
    r"|gps|wi-?fi|cell|network|fused|voice|sms|data|call|in|out|incoming|outgoing|mo|mt|[2-5]g|gsm|umts|lte"
    # Vehicles, ways to move, and New York's kinds and vendors of taxi
    r"|classic(_bike)?|electric(_bike)?|docked(_bike)?|e-?bike"
    r"|bus|car|van|truck|tram|taxi|bike|bicycle|scooter|walk(ing)?|still|yellow|green|vts|cmt|other"
)
_MIN_CATEGORY_SHARE = 0.6

PLACEHOLDER_ID_PATTERN = (
    r"(?i)^[(<\[]?("
    r"null|none|nil|nan|n/?a|n\.a\.|undefined|unknown|missing|blank|empty|inconnu|desconocido|desconhecido"
    r"|unbekannt|anonymous|anonyme?|anónimo|withheld|restricted|private|guest|deleted|not (set|available|provided)"
    r"|未知|不明"
    r"|#value!|#ref!"  # A spreadsheet's errors
    r"|-1(\.0)?|[-?.*]+"
    r"|0{5}[-0:]*|(00:){5}00|02(:00){5}"  # Advertising ids and MAC addresses that a phone withholds
    r"|9{6,}|x{4,}"
    r")[)>\]]?$"
)
"""A pattern for the placeholders that systems write for an id that they do not have, such as NULL or <unknown>."""


def truth_of(cell: str) -> bool | None:
    """True or False for a cell such as "yes" or "0", and None for one that is neither."""
    word = folded(cell)
    if word in _TRUE_WORDS:
        return True
    if word in _FALSE_WORDS:
        return False
    return None


def are_categories(values: Collection[str]) -> bool:
    """Whether the distinct values of a column are booleans, or mostly kinds of device, ticket or call."""
    words = [folded(value) for value in values if value and not re.match(PLACEHOLDER_ID_PATTERN, value)]
    truths = [truth_of(word) for word in words]
    if False in truths and None not in truths:
        return True
    category_count = sum(bool(_CATEGORY.fullmatch(word)) for word in words)
    return category_count > _MIN_CATEGORY_SHARE * len(words)

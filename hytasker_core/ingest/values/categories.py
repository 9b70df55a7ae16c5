"""Cells that say yes or no, name a kind of thing, or stand for nobody."""

import re
from collections.abc import Collection

from hytasker_core.ingest.values.text import folded

_YES = frozenset("1 1.0 true t yes y oui si sim ja vrai wahr".split())  # noqa: SIM905
_NO = frozenset("0 0.0 false f no n non nao nein faux falsch".split())  # noqa: SIM905
_KIND = re.compile(
    r"(android|ios|iphone|ipad|ipados|windows|linux|mac ?os|harmony ?os|apple|samsung|huawei|xiaomi|oppo|vivo|nokia"
    r"|motorola|tecno|infinix|itel|google|pixel|galaxy|redmi|chrome|safari|firefox|mozilla)"
    r"(\d\d?,\d)?([ _](\d{1,2}(\.\d+)*|[a-z]\d{1,2}[a-z]?|pro|max|mini|plus|ultra"
    r"|galaxy|note|os|x[rs]?|se|phone|mobile)){0,4}"
    r"|mozilla/.*"
    r"|web|app|mobile|desktop|tablet|phone|smartphone|member|casual|subscriber|customer|guest|registered|annual"
    r"|prepaid|postpaid|adult|child|student|senior|male|female|m|f|gps|wi-?fi|cell|network|fused|voice|sms|data|call"
    r"|in|out|incoming|outgoing|mo|mt|[2-5]g|gsm|umts|lte|classic(_bike)?|electric(_bike)?|docked(_bike)?|e-?bike"
    r"|bus|car|van|truck|tram|taxi|bike|bicycle|scooter|walk(ing)?|still|yellow|green|vts|cmt|other"
)
NOBODY = (
    r"(?i)^[(<\[]?(null|none|nil|nan|n/?a|n\.a\.|undefined|unknown|missing|blank|empty|inconnu|desconocido|desconhecido"
    r"|unbekannt|anonymous|anonyme?|anónimo|withheld|restricted|private|guest|deleted|not (set|available|provided)"
    r"|未知|不明|#value!|#ref!|-1(\.0)?|[-?.*]+|0{5}[-0:]*|(00:){5}00|02(:00){5}|9{6,}|x{4,})[)>\]]?$"
)
"""How systems write an id that they do not have."""


def truth_of(cell: str) -> bool | None:
    word = folded(cell)
    return True if word in _YES else False if word in _NO else None


def are_categories(values: Collection[str]) -> bool:
    """Whether the different values of a column are flags, or kinds of device, ticket or call."""
    told = [folded(value) for value in values if value and not re.match(NOBODY, value)]
    truths = [truth_of(value) for value in told]
    if told and None not in truths and False in truths:
        return True
    return sum(bool(_KIND.fullmatch(value)) for value in told) > 0.6 * len(told) > 0

"""`SPELLINGS`: ways to write a timestamp, each a function of a local time in New York."""

from datetime import UTC
from zoneinfo import ZoneInfo

from tests.support.file_forms import NEW_YORK, days_since, in_zone
from tests.support.made_up_calls import CALLS, call_text

FRENCH_DAYS = ["lun.", "mar.", "mer.", "jeu.", "ven.", "sam.", "dim."]


def written(write, header="timestamp", calls=CALLS):
    """The text of a file of calls with tabs, in which `write` spells each time."""
    return call_text(lambda user, time, tower: (user, write(time), tower), ("user_id", header, "tower_id"), "\t", calls)


PATTERNS = [
    *("%Y-%m-%dT%H:%M", "%Y-%m-%d %H:%M:%S.%f", "%Y-%m-%d %H:%M:%S,123", "%Y/%m/%d %H:%M", "%Y.%m.%d. %H:%M"),
    *("%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M:%S", "%d.%m.%Y %H.%M.%S", "%d-%m-%y %H:%M", "%m/%d/%y %I:%M %p"),
    *("%y-%m-%d %H:%M", "%y/%m/%d,%H:%M:%S", "%H:%M %d-%m-%Y", "%d/%m/%Y à %Hh%M", "%m/%d/%Y, %I:%M:%S\u202f%p"),
    *("%d %b %Y %H:%M", "%B %d, %Y at %I:%M%p", "%d-%b-%y %I.%M.%S.000000 %p", "%a %b %d %H:%M:%S %Y"),
    *("%A, %dth of %B %Y %H:%M", "%d%b%Y:%H:%M:%S", "%d. März %Y %H:%M Uhr", "%Y年%m月%d日 %H:%M", "%Y-%b-%d %H:%M"),
    *("%Y%m%d%H%M%S", "%Y%m%d%H%M", "%Y%m%d%H%M%S123", "%Y%m%dT%H%M%S", "%Y%m%d_%H%M", "%Y%m%d %H:%M:%S"),
    *("%d%m%Y %H%M%S", "%Y-%m-%d-%H.%M.%S", "%Y-%m-%d_%H-%M-%S", "%Y%m%d%H%M%S.0", "'%Y-%m-%d %H:%M:%S"),
]
ZONED_PATTERNS = [
    *("%Y-%m-%d %H:%M:%S%z", "%a %b %d %H:%M:%S %z %Y", "%a, %d %b %Y %H:%M:%S %z", "%d/%b/%Y:%H:%M:%S %z"),
    *("%Y-%m-%d %H:%M:%S %Z", "%a %b %d %H:%M:%S %Z %Y", "%a %b %d %Y %H:%M:%S GMT%z (Some Time)", "%Y%m%dT%H%M%S%z"),
    *("%Y-%m-%d %H:%M:%S %z %Z", "%Y%m%d%H%M%S%z"),
]
SPELLINGS = {
    **{pattern: lambda time, pattern=pattern: time.strftime(pattern) for pattern in PATTERNS},
    **{
        f"{pattern} in {zone}": lambda time, pattern=pattern, zone=zone: in_zone(time, ZoneInfo(zone)).strftime(pattern)
        for pattern in ZONED_PATTERNS
        for zone in ("America/Los_Angeles", "Europe/Paris")
    },
    "Z": lambda time: in_zone(time, UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
    "half-hour offset": lambda time: in_zone(time, ZoneInfo("Asia/Kolkata")).isoformat(),
    "hour offset": lambda time: in_zone(time, NEW_YORK).isoformat(" ")[:-3],
    "French": lambda time: f"{FRENCH_DAYS[time.weekday()]} {time.day} mars {time.year} {time.hour} h {time:%M}",
    "seconds": lambda time: int(in_zone(time, NEW_YORK).timestamp()),
    "seconds with decimals": lambda time: in_zone(time, NEW_YORK).timestamp() + 0.75,
    "seconds with an exponent": lambda time: f"{in_zone(time, NEW_YORK).timestamp():.9E}",
    **{f"10^-{n} seconds": lambda time, n=n: int(in_zone(time, NEW_YORK).timestamp()) * 10**n for n in (3, 6, 9)},
    "spreadsheet days": lambda time: f"{days_since(1900, time):.6f}".replace(".", ","),
}

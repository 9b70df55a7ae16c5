"""Convert coordinates from any map projection to degrees in WGS 84, with pyproj."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from operator import itemgetter
from typing import Any, Self

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import shortened

_WGS_84 = "EPSG:4326"
_CODE = re.compile(
    r"(?i)(?:"
    r".*\b(?P<authority>EPSG|ESRI)\b(?:.*[:/ ])?"  # EPSG: or urn:ogc:def:crs:EPSG::
    r"|SRID ?=? ?"
    r")?(?P<number>\d{4,6})"
)
_NAME_OF_WGS_84 = re.compile(r"(?i)(.*\b)?(CRS:?84|WGS[ _-]?(19)?84)")
_OLD_WEB_MERCATOR_NUMBERS = ("102100", "900913")
_UTM_ZONE_OR_STATE_PLANE = re.compile(r"(WGS 84|ETRS89|NAD83|SIRGAS 2000) / UTM zone \d+[NS]|NAD83 / .*\(ft(US)?\)")
_NATIONAL_GRIDS = (
    27700, 29903, 2157, 2154, 31370, 3812, 28992, 2169, 2056, 21781, 31467, 31468, 31287, 3003, 3004, 3763, 2100, 3006,
    3067, 3301, 3059, 3346, 2180, 5514, 23700, 3844, 3765, 3794, 3057, 2039, 2193, 7850, 7854, 7855, 7856, 3414, 2326,
    3826, 5179, 5186, 6677, 9377, 2136, 3857,
)  # fmt: skip
"""The EPSG codes of the grids in which councils and agencies most often publish, and of web maps."""
_LONGEST_CODE = 100
_DECIMALS = 7


@dataclass(frozen=True)
class Projection:
    """A coordinate system in which a file gives its places."""

    name: str
    _transformer: Any

    @classmethod
    def defined_by(cls, definition: str, file: str) -> Self:
        """The projection for a code such as EPSG:32618, or for the well-known text of a .prj.

        Raises `HyTaskerError`, naming `file`, if the definition is not recognised.
        """
        import pyproj  # Slow to import, and most files are in degrees.

        pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
        with suppress(pyproj.exceptions.ProjError):
            # Only these two forms are passed on, since others can name files on the server.
            if code := code_in(definition):
                system = pyproj.CRS(code)
            else:
                system = pyproj.CRS.from_wkt(definition)
            if system.is_projected or system.is_geographic:
                return cls(system.name, pyproj.Transformer.from_crs(system, _WGS_84, always_xy=True))
        raise HyTaskerError(
            f"The projection of {file}, {shortened(definition)!r}, is not one that is known. "
            "Name it by its code, such as EPSG:32618, or export the places in WGS 84."
        )

    def degrees(self, east: Floats, north: Floats) -> tuple[Floats, Floats]:
        """Convert to longitudes and latitudes. A failure gives NaN, as does (0, 0), which stands for no position."""
        lon, lat = np.round(self._transformer.transform(east.tolist(), north.tolist()), _DECIMALS)
        is_valid = np.isfinite(lon) & np.isfinite(lat) & ((east != 0) | (north != 0))
        return np.where(is_valid, lon, np.nan), np.where(is_valid, lat, np.nan)


@cache
def common_projections() -> Mapping[str, str]:
    """A plain name for each usual projection, by its code: national grids by country, state planes, UTM zones."""
    from pyproj.database import query_crs_info  # Slow to import.
    from pyproj.enums import PJType

    systems = query_crs_info("EPSG", PJType.PROJECTED_CRS)
    grids = [system for system in systems if int(system.code) in _NATIONAL_GRIDS]
    zones = [system for system in systems if _UTM_ZONE_OR_STATE_PLANE.fullmatch(system.name)]
    names = {f"EPSG:{system.code}": f"{_region(system)}: {system.name}" for system in grids}
    names = dict(sorted(names.items(), key=itemgetter(1)))
    return names | {f"EPSG:{system.code}": f"{system.name} ({_region(system)})" for system in zones}


def _region(system: Any) -> str:
    return re.split(r" - |[.,:] | \(|\.$| between", system.area_of_use.name)[0]


def code_in(text: str) -> str:
    """The projection code in a text, or an empty string: EPSG:32618 for 32618 or urn:ogc:def:crs:EPSG::32618."""
    text = text.strip()
    if len(text) > _LONGEST_CODE:
        return ""
    if match := _CODE.fullmatch(text):
        if match["number"] in _OLD_WEB_MERCATOR_NUMBERS:
            return "EPSG:3857"
        authority = match["authority"] or "EPSG"
        return f"{authority.upper()}:{match['number']}"
    if _NAME_OF_WGS_84.fullmatch(text):
        return _WGS_84
    return ""

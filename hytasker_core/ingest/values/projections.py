"""Map projections, by way of PROJ."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import shortened

_CODE = re.compile(r"(?i)(?:.*\b(EPSG|ESRI)\b(?:.*[:/ ])?|SRID ?=? ?)?(\d{4,6})")
_PLAIN = re.compile(r"(?i)(.*\b)?(CRS:?84|WGS[ _-]?(19)?84)")
_OLD_CODES = {"102100": "3857", "900913": "3857"}
_DECIMALS = 7


@dataclass(frozen=True)
class Projection:
    name: str
    _transformer: Any

    @classmethod
    def defined_by(cls, definition: str, file: str) -> "Projection":
        """From a code such as EPSG:32618, or the well-known text of a .prj."""
        import pyproj  # Slow to import, and most files are in degrees.

        pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
        try:
            # Other forms of definition can name files on the server.
            system = pyproj.CRS(code) if (code := code_in(definition)) else pyproj.CRS.from_wkt(definition)
            if system.is_projected or system.is_geographic:
                return cls(system.name, pyproj.Transformer.from_crs(system, "EPSG:4326", always_xy=True))
        except pyproj.exceptions.ProjError:
            pass
        raise HyTaskerError(
            f"The projection of {file}, {shortened(definition)!r}, is not one that is known. "
            "Name it by its code, such as EPSG:32618, or export the places in WGS 84."
        )

    def degrees(self, east: Floats, north: Floats) -> tuple[Floats, Floats]:
        """Longitudes and latitudes. 0, 0 is no position in any projection."""
        lon, lat = np.round(self._transformer.transform(east.tolist(), north.tolist()), _DECIMALS)
        known = np.isfinite(lon) & np.isfinite(lat) & ((east != 0) | (north != 0))
        return np.where(known, lon, np.nan), np.where(known, lat, np.nan)


def code_in(text: str) -> str:
    """Give EPSG:32618 for that, for 32618 and for urn:ogc:def:crs:EPSG::32618."""
    text = text.strip()
    if len(text) > 100:
        return ""
    if match := _CODE.fullmatch(text):
        return f"EPSG:{_OLD_CODES[match[2]]}" if match[2] in _OLD_CODES else f"{match[1] or 'EPSG'}:{match[2]}".upper()
    return "EPSG:4326" if _PLAIN.fullmatch(text) else ""

"""The same towers, written in many ways."""

from tests.support.made_up_calls import (
    TOWER_TEXT,
    tower_text,
)


def sexagesimal(degrees, letters):
    """Write degrees with minutes and seconds. `letters` are those of the positive and the negative side."""
    minutes, seconds = divmod(abs(degrees) * 3600, 60)
    return f"{minutes // 60:.0f}°{minutes % 60:.0f}'{seconds:.2f}\"{letters[degrees < 0]}"


SAME_TOWERS = {
    "ids in a nameless column": tower_text(header=("", "lat", "lon")),
    "no header, and other decimals": tower_text(lambda name, *at: (name, 12.5, 30.5, *at), None),
    "x and y": tower_text(lambda name, lat, lon: (name, lon, lat), ("id", "X", "Y")),
    "no header": tower_text(header=None),
    "no header, longitude first": tower_text(lambda name, lat, lon: (name, lon, lat), None, "\t"),
    "no header, decimal commas": tower_text(header=None, separator=";").replace(".", ","),
    "names the wrong way round": tower_text(header=("site", "lon", "lat")),
    "units in the names": tower_text(header=("Site ID", "Latitude (°N)", "Longitude WGS84")),
    "degrees west in the name": tower_text(lambda name, lat, lon: (name, lat, -lon), ("id", "lat (°N)", "lon (°W)")),
    "compass letters": tower_text(lambda name, lat, lon: (name, f"W {-lon}", f"{lat}°N"), None),
    "letters in columns of their own": tower_text(
        lambda n, lat, lon: (n, lat, "N", -lon, "W"), ("id", "lat", "NS", "lon", "EW")
    ),
    "minutes and seconds": tower_text(lambda name, lat, lon: (name, sexagesimal(lat, "NS"), sexagesimal(lon, "EO"))),
    "longitudes to 360": tower_text(lambda name, lat, lon: (name, lat, lon + 360)),
    "a typographic minus": TOWER_TEXT.replace("-", "−"),
    "well-known text": tower_text(lambda name, lat, lon: (name, f"POINT ({lon} {lat})"), ("name", "geometry")),
    "a pair in one cell": tower_text(lambda name, lat, lon: (name, f'"{lat}, {lon}"'), ("site", "location")),
    "ids after other columns": tower_text(
        lambda name, *at: (name[1], "x", *at, name), ("id", "site", "lat", "lon", "ref")
    ),
    "a tower listed twice": TOWER_TEXT + "T1,40.7205,-73.9869\n",
    "a total row": TOWER_TEXT + "Total,162.9,-296\n",
}

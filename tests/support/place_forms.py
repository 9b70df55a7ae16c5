"""`FORMS`: functions that each write a list of places (a name, a latitude and a longitude) as some program does."""

import json

import shapely

from tests.support import file_forms
from tests.support.file_forms import feature, geojson, gpx, in_parts, kml, placemark, projected, square, waypoint
from tests.support.made_up_calls import TOWERS, lines, zipped

PLACES = [(name, *position) for name, position in TOWERS.items()]


def table(header, write, title=""):
    """A form that is a CSV with semicolons, in which `write` gives the cells for a latitude and a longitude."""
    return lambda places: (
        title + lines([header.split(";"), *((name, *write(*position)) for name, *position in places)], ";")
    )


def cell(write, name="location"):
    """A form that is a CSV with each position in one cell."""
    return table(f"name;{name}", lambda lat, lon: [write(lat, lon)])


def features(write, **members):
    """A form that is GeoJSON, in which `write` gives each place's feature."""
    return lambda places: geojson((write(*place) for place in places), **members)


def sexagesimal(pattern, lat, lon):
    """Format both coordinates by a pattern for their degrees, minutes, seconds and letter."""
    return pattern.format(*in_parts(lat, "NS")), pattern.format(*in_parts(lon, "EW"))


def shape(kind, corners):
    """The geometry member of a GeoJSON feature."""
    return {"geometry": {"type": kind, "coordinates": corners}}


def area_mark(name, lat, lon):
    """A KML placemark that is a small square around a place."""
    ring = " ".join(f"{x},{y},0" for x, y in square(lon, lat))
    outline = f"<outerBoundaryIs><LinearRing><coordinates>{ring}</coordinates></LinearRing></outerBoundaryIs>"
    return f"<Placemark><name>{name}</name><Polygon>{outline}</Polygon></Placemark>"


def hex_with_projection(lat, lon):
    """A point in metres, as PostGIS writes it in binary."""
    return shapely.to_wkb(shapely.set_srid(shapely.Point(*projected(lat, lon)), 32618), True, include_srid=True)


def with_minutes_after_point(degrees):
    """Write -73°59'12.50" as -73.591250."""
    _, minutes, seconds, _ = in_parts(degrees, "NS")
    return f"{int(degrees)}.{minutes:02}" + f"{seconds:05.2f}".replace(".", "")


ROUTE = "<Placemark><name>Walk</name><LineString><coordinates>-74,40 -73,41</coordinates></LineString></Placemark>"
LINKS = [
    "https://www.google.com/maps/place/Town+Hall/@40.1,-73.1,17z/data=!3m1!4b1!4m6!3m5!1s0x89c2:0x1!8m2!3d{0}!4d{1}!16s",
    "https://www.google.com/maps/place/A/@40.1,-73.1,14z/data=!8m2!3d40.1!4d-73.1!16s!3m5!8m2!3d{0}!4d{1}!16s",
    "https://www.google.com/maps/dir/40.1,-73.1/{0},{1}/@40.2,-73.2,14z",
    "https://www.google.com/maps/dir/A/B/@40.2,-73.2,14z/data=!2m2!1d-73.1!2d40.1!1m5!2m2!1d{1}!2d{0}!3e2",
    "https://www.google.com/maps/@{0},{1},15z",
    "https://www.google.com/maps/search/?api=1&query={0}%2C{1}",
    "https://www.google.com/maps/dir/?api=1&origin=40.1,-73.1&destination={0},{1}",
    "https://maps.google.com/?q={0},+{1}",
    "https://www.google.com/maps/place/{0},{1}/@40.1,-73.1,17z",
    "https://www.openstreetmap.org/?mlat={0}&mlon={1}#map=17/40.1/-73.1",
    "https://www.openstreetmap.org/node/42#map=19/{0}/{1}&layers=N",
    "https://maps.apple.com/?ll={0},{1}&q=Dropped%20Pin",
    "https://www.bing.com/maps?cp={0}~{1}&lvl=16",
    "https://waze.com/ul?ll={0}%2C{1}&navigate=yes",
    "https://yandex.com/maps/?ll=-73.1%2C40.1&pt={1},{0}&z=16",
    "Here: https://maps.google.com/maps?q=loc:{0},{1}",
    "geo:{0},{1},12",
    "geo:0,0?q={0},{1}(Gate)",
    "{0} {1} 12.0 4.9",
    "({0}, {1})",
    "{0}°, {1}°",
    "Lat: {0} Lng: {1}",
    "{{'longitude': {1}, 'latitude': {0}}}",
    "{{'type': 'Point', 'coordinates': [{1}, {0}]}}",
    "POINT Z ({1} {0} 0)",
    "Point ZM ({1} {0} 1 2)",
    "MULTIPOINT (({1} {0}))",
    "{0:+08.4f}{1:+09.4f}+012.000/",
]
FORMS = {
    **{link: cell(link.format) for link in LINKS},
    "every kind of link in one column": lambda places: lines(
        [
            ("name", "map"),
            *((name, LINKS[index * 5].format(lat, lon)) for index, (name, lat, lon) in enumerate(places)),
        ],
        ";",
    ),
    "a pair in minutes and seconds": cell(lambda *position: " ".join(sexagesimal("{}°{}'{}''{}", *position))),
    "an area in well-known text": cell(lambda lat, lon: shapely.Polygon(square(lon, lat)).wkt, "WKT"),
    "PostGIS text in metres": cell(
        lambda *position: '"SRID=3857;POINT({} {})"'.format(*projected(*position, 3857)), "geom"
    ),
    "PostGIS binary in metres": cell(hex_with_projection, "geom"),
    "a column for the projection": table("name;x;y;srid", lambda *position: (*projected(*position), 32618)),
    "the projection in the title": table("name;Easting;Northing", projected, "Sites, EPSG:32618\n"),
    "degrees times ten million": table(
        "name;latitudeE7;longitudeE7", lambda *position: (round(x * 1e7) for x in position)
    ),
    "microdegrees": table("name;lat_e6;lng_e6", lambda *position: (round(x * 1e6) for x in position)),
    "parts as the FCC names them": table(
        "name;lat_degrees;lat_minutes;lat_seconds;lat_direction;long_degrees;long_minutes;long_seconds;long_direction",
        lambda lat, lon: (*in_parts(lat, "NS"), *in_parts(lon, "EW")),
    ),
    "parts as the ANFR names them": table(
        "name;"
        + ";".join(
            f"COR_{part}_{axis}"
            for axis, side in (("LAT", "NS"), ("LON", "EW"))
            for part in ("NB_DG", "NB_MN", "NB_SC", f"CD_{side}")
        ),
        lambda lat, lon: (*in_parts(lat, "NS"), *in_parts(lon, "EW")),
    ),
    "short names for parts": table(
        "name;LatD;LatM;LatS;NS;LonD;LonM;LonS;EW", lambda lat, lon: (*in_parts(lat, "NS"), *in_parts(lon, "EO"))
    ),
    "signed degrees and decimal minutes": table(
        "name;lat;min;lon;min",
        lambda *position: (part for x in position for part in (int(x), round(abs(x) % 1 * 60, 4))),
    ),
    "packed as in aviation": table("name;lat;lon", lambda *position: sexagesimal("{:03}{:02}{:05.2f}{}", *position)),
    "the letter in place of the degree sign": table(
        "name;lat;lon", lambda *position: sexagesimal("{0}{3}{1:02}{2:05.2f}", *position)
    ),
    "as exiftool prints them": table(
        "name;GPSLatitude;GPSLongitude", lambda *position: sexagesimal("{} deg {}' {}'' {}", *position)
    ),
    "as a GPS receiver sends them": table(
        "name;lat;ns;lon;ew",
        lambda lat, lon: (f"{40 * 100 + lat % 1 * 60:.4f}", "N", f"0{int(-lon) * 100 + -lon % 1 * 60:.4f}", "W"),
    ),
    "sides in words, far from their numbers": table(
        "name;LongitudeRef;LatitudeRef;height;Latitude;Longitude", lambda lat, lon: ("West", "North", 30, lat, -lon)
    ),
    "the side in the name": table("name;Latitud Norte;Longitud Oeste", lambda lat, lon: (lat, -lon)),
    "a letter in the name": table("name;lat_N;lon_W", lambda lat, lon: (lat, -lon)),
    "the side in the title": table("name;lat;lon", lambda lat, lon: (lat, -lon), "Longitudes are in degrees West\n"),
    "a title about the West Side": table("name;lat;lon", lambda *position: position, "South and West Side survey\n"),
    "a size beside the latitude": table("name;lon;lat;size", lambda lat, lon: (lon, lat, "S")),
    "a title about a country": table(
        "name;lat;lon", lambda *position: position, "Coordinates - South region, South Korea\n"
    ),
    "minutes and seconds after the point": table(
        "name;lat (DD.MMSS);lon (DD.MMSS)", lambda *position: map(with_minutes_after_point, position)
    ),
    "a heading beside the coordinates": table(
        "name;lat;direction;lon", lambda lat, lon: (lat, "NSEW"[int(lat * 1e4) % 4], lon)
    ),
    "GeoJSON": features(lambda name, *position: feature(*position, {"name": name, "height": 30, "tags": None})),
    "GeoJSON with ids of features": features(lambda name, *position: feature(*position, None, id=name)),
    "GeoJSON with stale x and y": features(
        lambda name, *position: feature(*position, {"name": name, "x": 5, "latitude": 6})
    ),
    "GeoJSON areas": features(
        lambda name, lat, lon: feature(0, 0, {"name": name}) | shape("Polygon", [square(lon, lat)])
    ),
    "older GeoJSON in feet": features(
        lambda name, *position: feature(*projected(*position, 2263)[::-1], {"name": name}),
        crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2263"}},
    ),
    "GeoJSON from QGIS": features(
        lambda name, *position: feature(*position, {"name": name}),
        crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}},
    ),
    "a feature a line": lambda places: file_forms.json_lines(
        feature(*position, {"name": name}) for name, *position in places
    ),
    "ArcGIS JSON": lambda places: json.dumps(
        {
            "spatialReference": {"wkid": 102100},
            "fields": [{"name": "name", "type": "esriFieldTypeString"}],
            "features": [
                {"attributes": {"name": name}, "geometry": dict(zip("xy", projected(*position, 3857), strict=True))}
                for name, *position in places
            ],
        }
    ),
    "a bike system's feed": lambda places: json.dumps(
        {
            "last_updated": 1710000000,
            "data": {"stations": [{"name": name, "lat": y, "lon": x} for name, y, x in places]},
        }
    ),
    "an object for each id": lambda places: json.dumps({name: {"lat": y, "lng": x} for name, y, x in places}),
    "KML with a route among its pins": lambda places: kml([ROUTE, *(placemark(*place) for place in places)]),
    "KML areas": lambda places: kml(area_mark(*place) for place in places),
    "KMZ with folders": lambda places: zipped(
        {
            "doc.kml": kml(f"<Folder><name>A</name>{placemark(*place)}</Folder>" for place in places),
            "i/a.png": b"\x89PNG",
        }
    ),
    "KML in UTF-16": lambda places: kml(placemark(*place) for place in places).encode("utf-16"),
    "GPX waypoints beside a track": lambda places: gpx(
        [*(waypoint(*place) for place in places), file_forms.track("Walk", [("2024-03-04T10:00:00Z", 40.7, -74)] * 9)]
    ),
    "a Shapefile in metres": lambda places: file_forms.zipped_shapefile(places, ["name"]),
    "a Shapefile in feet": lambda places: file_forms.zipped_shapefile(places, ["name"], code=2263),
    "a Shapefile in degrees": lambda places: file_forms.zipped_shapefile(places, ["name"], code=4326),
    "a Shapefile of areas, in a tar": lambda places: file_forms.tarred(
        file_forms.shapefile_parts(places, ["name"], as_areas=True)
    ),
    "GeoParquet": lambda places: file_forms.parquet(
        {"name": [name for name, *_ in places], "geometry": [shapely.Point(x, y).wkb for _, y, x in places]}
    ),
    "R's row names as the ids": lambda places: (
        '"lon" "lat"\n' + lines(((f'"{name}"', x, y) for name, y, x in places), " ")
    ),
    "xls": lambda places: file_forms.xls([("name", "lat", "lon"), *places]),
    "ods": lambda places: file_forms.ods([("name", "lat", "lon"), *places]),
}

"""Writers of the file formats in which people keep places and movement, after each format's own specification.

A call is a tuple of a user, a local time and a tower's id.
"""

import io
import json
import tarfile
from datetime import UTC, datetime, timedelta
from xml.sax.saxutils import escape
from zoneinfo import ZoneInfo

import odf.opendocument
import odf.table
import odf.text
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pyproj
import shapefile
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.support.made_up_calls import CALLS, zipped

NEW_YORK = ZoneInfo("America/New_York")


def in_zone(time, zone=UTC, home=NEW_YORK):
    """Convert a time on the clocks of `home` to another zone."""
    return time.replace(tzinfo=home).astimezone(zone)


def zulu(time, home=NEW_YORK):
    """Write a local time in UTC, as 2024-03-04T14:15:00Z."""
    return f"{in_zone(time, UTC, home):%Y-%m-%dT%H:%M:%SZ}"


def grouped(key, calls=CALLS):
    """Lists of calls, by a key that is a function of a call's user, time and tower."""
    groups = {}
    for call in calls:
        groups.setdefault(key(*call), []).append(call)
    return groups


def in_parts(degrees, letters):
    """Whole degrees, minutes, seconds, and one of two `letters`, such as "NS", for the sign."""
    minutes, seconds = divmod(round(abs(degrees) * 3600, 2), 60)
    return int(minutes // 60), int(minutes % 60), round(seconds, 2), letters[degrees < 0]


def projected(lat, lon, code=32618):
    """The x and y of a place in the projection with an EPSG code."""
    return pyproj.Transformer.from_crs(4326, code, always_xy=True).transform(lon, lat)


def square(x, y, half=0.001):
    """The closed ring of a square around a point, with `half` its side in each direction."""
    return [
        (x - half, y - half),
        (x - half, y + half),
        (x + half, y + half),
        (x + half, y - half),
        (x - half, y - half),
    ]


def feature(lat, lon, properties, **members):
    """A GeoJSON point feature."""
    shape = {"type": "Point", "coordinates": [lon, lat]}
    return {"type": "Feature", "geometry": shape, "properties": properties, **members}


def geojson(features, **members):
    """The text of a GeoJSON file."""
    return json.dumps({"type": "FeatureCollection", "name": "export", **members, "features": list(features)})


def json_lines(records):
    """The text of a JSON Lines file."""
    return "".join(json.dumps(record) + "\n" for record in records)


def kml(body):
    """The text of a KML file around some pieces of XML."""
    namespaces = 'xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"'
    document = f"<Document><name>Map</name>{''.join(body)}</Document>"
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<kml {namespaces}>{document}</kml>'


def placemark(name, lat, lon, more=""):
    """A KML pin, with any `more` XML inside it."""
    point = f"<Point><coordinates>\n  {lon},{lat},0\n</coordinates></Point>"
    return f"<Placemark><name>{escape(name)}</name>{more}{point}</Placemark>"


def gpx(body):
    """The text of a GPX file around some pieces of XML."""
    return f'<?xml version="1.0"?>\n<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">{"".join(body)}</gpx>'


def waypoint(name, lat, lon):
    """A GPX pin."""
    return f'<wpt lat="{lat}" lon="{lon}"><time>2024-01-02T10:00:00Z</time><name>{escape(name)}</name></wpt>'


def track(name, points):
    """A GPX track. Each point is a time as text, a latitude and a longitude."""
    body = "".join(
        f'<trkpt lat="{lat}" lon="{lon}"><ele>3.5</ele><time>{time}</time></trkpt>' for time, lat, lon in points
    )
    return f"<trk><name>{name}</name><trkseg>{body}</trkseg></trk>"


def shapefile_parts(rows, fields=("id",), code=32618, encoding="utf-8", as_areas=False):
    """A Shapefile's files by name. Each row is its fields, a latitude and a longitude."""
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        for name in fields:
            writer.field(name, "C")
        for *cells, lat, lon in rows:
            x, y = projected(lat, lon, code)
            if as_areas:
                writer.poly([square(x, y, 30)])
            else:
                writer.point(x, y)
            writer.record(*cells)
    definition = pyproj.CRS(code).to_wkt("WKT1_ESRI")
    return {f"sites.{ending}": part.getvalue() for ending, part in parts.items()} | {"sites.prj": definition}


def zipped_shapefile(*rows, **options):
    """A zip of what `shapefile_parts` gives."""
    return zipped(shapefile_parts(*rows, **options))


def tarred(files, packing=""):
    """A tar archive of texts or bytes by name. `packing` is a compression such as "gz"."""
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode=f"w:{packing}") as archive:
        for name, data in files.items():
            if isinstance(data, str):
                data = data.encode()
            entry = tarfile.TarInfo(f"./{name}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return content.getvalue()


def bytes_written_by(save):
    """What a function writes to the stream that it is given."""
    content = io.BytesIO()
    save(content)
    return content.getvalue()


def parquet(columns, **options):
    """A Parquet file of columns by name."""
    return bytes_written_by(lambda stream: pq.write_table(pa.table(columns), stream, **options))


def xlsx_from_1904(rows):
    """An .xlsx workbook that counts its days from 1904."""
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in rows:
        book.active.append(row)
    return bytes_written_by(book.save)


def days_since(year, time):
    """A time as a spreadsheet's day number, in the system of 1900 or of 1904."""
    day_zero = {1900: datetime(1899, 12, 30), 1904: datetime(1904, 1, 1)}[year]
    return (time - day_zero) / timedelta(days=1)


def xls(rows, year=1900):
    """An old Excel workbook that counts its days from 1900 or from 1904."""
    book = xlwt.Workbook()
    book.dates_1904 = year == 1904
    sheet = book.add_sheet("Sheet1")
    date_style = xlwt.easyxf(num_format_str="D/M/YYYY h:mm")
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            if isinstance(cell, datetime):
                sheet.write(line, column, days_since(year, cell), date_style)
            else:
                sheet.write(line, column, cell)
    return bytes_written_by(book.save)


def ods(rows):
    """An OpenDocument workbook."""
    sheet = odf.table.Table(name="Sheet1")
    for row in rows:
        table_row = odf.table.TableRow()
        for value in row:
            table_row.addElement(_ods_cell(value))
        sheet.addElement(table_row)
    book = odf.opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet)
    return bytes_written_by(book.save)


def _ods_cell(value):
    if isinstance(value, datetime):
        cell = odf.table.TableCell(valuetype="date", datevalue=value.isoformat())
    elif isinstance(value, str):
        cell = odf.table.TableCell(valuetype="string")
    else:
        cell = odf.table.TableCell(valuetype="float", value=value)
    cell.addElement(odf.text.P(text=str(value)))
    return cell

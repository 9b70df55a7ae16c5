"""Writers of the forms in which people keep places and movement, after each format's own specification."""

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
    return time.replace(tzinfo=home).astimezone(zone)


def zulu(time, home=NEW_YORK):
    return f"{in_zone(time, UTC, home):%Y-%m-%dT%H:%M:%SZ}"


def grouped(key, calls=CALLS):
    groups = {}
    for call in calls:
        groups.setdefault(key(*call), []).append(call)
    return groups


def in_parts(degrees, letters):
    minutes, seconds = divmod(round(abs(degrees) * 3600, 2), 60)
    return int(minutes // 60), int(minutes % 60), round(seconds, 2), letters[degrees < 0]


def projected(lat, lon, code=32618):
    return pyproj.Transformer.from_crs(4326, code, always_xy=True).transform(lon, lat)


def square(x, y, half=0.001):
    return [
        (x - half, y - half),
        (x - half, y + half),
        (x + half, y + half),
        (x + half, y - half),
        (x - half, y - half),
    ]


def feature(lat, lon, properties, **members):
    shape = {"type": "Point", "coordinates": [lon, lat]}
    return {"type": "Feature", "geometry": shape, "properties": properties, **members}


def geojson(features, **members):
    return json.dumps({"type": "FeatureCollection", "name": "export", **members, "features": list(features)})


def json_lines(records):
    return "".join(json.dumps(record) + "\n" for record in records)


def kml(body):
    spaces = 'xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"'
    document = f"<Document><name>Map</name>{''.join(body)}</Document>"
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<kml {spaces}>{document}</kml>'


def placemark(name, lat, lon, more=""):
    point = f"<Point><coordinates>\n  {lon},{lat},0\n</coordinates></Point>"
    return f"<Placemark><name>{escape(name)}</name>{more}{point}</Placemark>"


def gpx(body):
    return f'<?xml version="1.0"?>\n<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">{"".join(body)}</gpx>'


def waypoint(name, lat, lon):
    return f'<wpt lat="{lat}" lon="{lon}"><time>2024-01-02T10:00:00Z</time><name>{escape(name)}</name></wpt>'


def track(name, points):
    """Each point is a time as text, a latitude and a longitude."""
    body = "".join(
        f'<trkpt lat="{lat}" lon="{lon}"><ele>3.5</ele><time>{time}</time></trkpt>' for time, lat, lon in points
    )
    return f"<trk><name>{name}</name><trkseg>{body}</trkseg></trk>"


def shapefile_parts(rows, fields=("id",), code=32618, encoding="utf-8", as_areas=False):
    """Each row is its fields, a latitude and a longitude."""
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        for name in fields:
            writer.field(name, "C")
        for *cells, lat, lon in rows:
            x, y = projected(lat, lon, code)
            writer.poly([square(x, y, 30)]) if as_areas else writer.point(x, y)
            writer.record(*cells)
    definition = pyproj.CRS(code).to_wkt("WKT1_ESRI")
    return {f"sites.{ending}": part.getvalue() for ending, part in parts.items()} | {"sites.prj": definition}


def zipped_shapefile(*rows, **options):
    return zipped(shapefile_parts(*rows, **options))


def tarred(files, packing=""):
    with tarfile.open(fileobj=(content := io.BytesIO()), mode=f"w:{packing}") as archive:
        for name, text in files.items():
            entry, data = tarfile.TarInfo(f"./{name}"), text.encode() if isinstance(text, str) else text
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return content.getvalue()


def parquet(columns, **options):
    pq.write_table(pa.table(columns), content := io.BytesIO(), **options)
    return content.getvalue()


def xlsx_from_1904(rows):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in rows:
        book.active.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def days_since(year, time):
    return (time - (datetime(1904, 1, 1) if year == 1904 else datetime(1899, 12, 30))) / timedelta(days=1)


def xls(rows, year=1900):
    book = xlwt.Workbook()
    book.dates_1904 = year == 1904
    sheet, dated = book.add_sheet("Sheet1"), xlwt.easyxf(num_format_str="D/M/YYYY h:mm")
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(line, column, *((days_since(year, cell), dated) if isinstance(cell, datetime) else (cell,)))
    book.save(content := io.BytesIO())
    return content.getvalue()


def ods(rows):
    book, sheet = odf.opendocument.OpenDocumentSpreadsheet(), odf.table.Table(name="Sheet1")
    for row in rows:
        sheet.addElement(line := odf.table.TableRow())
        for cell in row:
            if isinstance(cell, datetime):
                kind = {"valuetype": "date", "datevalue": cell.isoformat()}
            else:
                kind = {"valuetype": "string"} if isinstance(cell, str) else {"valuetype": "float", "value": cell}
            line.addElement(box := odf.table.TableCell(**kind))
            box.addElement(odf.text.P(text=str(cell)))
    book.spreadsheet.addElement(sheet)
    book.save(content := io.BytesIO())
    return content.getvalue()

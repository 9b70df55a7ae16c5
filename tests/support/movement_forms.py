"""The same calls in each form that phones, web services, data frames and spreadsheets keep.

A call is a tuple of a user, a local time and a tower's id. The files of `WITH_IDS` name the towers, and those of
`WITH_POSITIONS` give their coordinates. Each `as_...` function writes some calls in one form.
"""

import gzip
import json
from datetime import timedelta

import pandas as pd

from tests.support import file_forms
from tests.support.file_forms import feature, geojson, gpx, grouped, in_zone, json_lines, kml, tarred, track, zulu
from tests.support.made_up_calls import (
    CALL_TEXT,
    CALLS,
    TOWERS,
    call_text,
    lines,
    zipped,
)

HEADER = ("user_id", "timestamp", "tower_id")
FRAME = pd.DataFrame([(user, str(time), tower) for user, time, tower in CALLS], columns=HEADER)
RECORDS = FRAME.to_dict("records")
PEOPLE = grouped(lambda user, *_: user)
USERS, TIMES, IDS = zip(*CALLS, strict=True)


def epoch(time, unit=1):
    """A local time as a count since 1970, with `unit` steps to the second."""
    return int(in_zone(time).timestamp()) * unit


def points(calls):
    """Each call's time in UTC as text, latitude and longitude."""
    return [(zulu(time), *TOWERS[tower]) for _, time, tower in calls]


def each(write, path="{user}.gpx", by=lambda user, *_: user):
    """A file for each group of calls, by name. `path` is filled in from the group's first call."""
    return {path.format(user=calls[0][0], time=calls[0][1]): write(calls) for calls in grouped(by).values()}


def by_day(user, time, _):
    """The key that groups calls by user and day."""
    return user, time.date()


def as_gpx(calls):
    pin = '<wpt lat="40.71" lon="-74.01"><name>Lunch</name></wpt>'
    return gpx([pin, track("Morning walk", points(calls))])


def as_geolife(calls):
    rows = ((lat, lon, 0, 92, 45000.5, time[:10], time[11:19]) for time, lat, lon in points(calls))
    return (
        "Geolife trajectory\r\nWGS 84\r\nAltitude is in Feet\r\nReserved 3\r\n0,2,255,My Track,0,0,2,8421376\r\n0\r\n"
        + lines(rows)
    )


def as_phone_history(calls):
    """Google's location history."""
    moving = [{"timestamp": "2024-03-01T01:00:00Z", "activity": [{"type": "STILL", "confidence": 90}]}] * 3
    fixes = [
        {"latitudeE7": round(lat * 1e7), "longitudeE7": round(lon * 1e7), "accuracy": 20, "activity": moving,
         "source": "WIFI", "deviceTag": -17 - int(calls[0][0][1]), "timestamp": time}
        for time, lat, lon in points(calls)
    ]  # fmt: skip
    return json.dumps({"locations": fixes}, indent=1)


def as_timeline(calls):
    """An Android phone's timeline."""
    path = [{"point": f"{lat}°, {lon}°", "time": time} for time, lat, lon in points(calls)]
    segments = [{"startTime": "2024-03-01T00:00:00Z", "endTime": "2024-03-20T00:00:00Z", "timelinePath": path}]
    home = {"frequentPlaces": [{"placeId": "x", "placeLocation": "40.71°, -74.01°", "label": "HOME"}]}
    return json.dumps({"semanticSegments": segments, "userLocationProfile": home})


def as_iphone_timeline(calls):
    def segment(time, tower):
        point = {"point": "geo:{},{}".format(*TOWERS[tower]), "durationMinutesOffsetFromStartTime": str(time.minute)}
        return {"startTime": zulu(time.replace(minute=0)), "timelinePath": [point]}

    return json.dumps([segment(time, tower) for _, time, tower in calls])


def with_merged_users():
    """A workbook in which each user's id is one cell, merged down their rows."""
    return file_forms.bytes_written_by(FRAME.sort_values("user_id").set_index(["user_id", "timestamp"]).to_excel)


def as_visits(calls):
    """The visits in an iPhone's timeline."""
    return json.dumps(
        [
            {
                "endTime": "2024-03-20T00:00:00Z",
                "startTime": time,
                "visit": {"topCandidate": {"placeLocation": f"geo:{lat},{lon}"}},
            }
            for time, lat, lon in points(calls)
        ]
    )


def as_kml_track(calls):
    times = "".join(f"<when>{time}</when>" for time, _, _ in points(calls))
    positions = "".join(f"<gx:coord>{lon} {lat} 3</gx:coord>" for _, lat, lon in points(calls))
    body = f"<Placemark><name>{calls[0][0]}</name><gx:Track>{times}{positions}</gx:Track></Placemark>"
    return file_forms.placemark("Start", 40.71, -74.01) + body


def as_tcx(calls):
    place = "<Position><LatitudeDegrees>{1}</LatitudeDegrees><LongitudeDegrees>{2}</LongitudeDegrees></Position>"
    body = "".join(f"<Trackpoint><Time>{{0}}</Time>{place}</Trackpoint>".format(*point) for point in points(calls))
    return f"<TrainingCenterDatabase><Track>{body}</Track></TrainingCenterDatabase>"


def as_line(calls):
    """A GeoJSON line feature that lists its points' times."""
    line = {"type": "LineString", "coordinates": [[lon, lat] for _, lat, lon in points(calls)]}
    return feature(0, 0, {"user": calls[0][0], "coordTimes": [time for time, *_ in points(calls)]}) | {"geometry": line}


def as_r(write_time, first=1):
    """All calls as R's write.table gives them, with row names that start at `first` and have gaps."""
    rows = (
        (f'"{first + 3 * index}"', f'"{user}"', write_time(time), f'"{tower}"')
        for index, (user, time, tower) in enumerate(CALLS)
    )
    return lines([[f'"{name}"' for name in HEADER], *rows], " ")


def bare(calls):
    """A CSV of calls with no column for the user."""
    return call_text(lambda user, time, tower: (time, tower), HEADER[1:], calls=calls)


WITH_IDS = {
    **{
        f"pandas, {way}": FRAME.to_json(orient=way)
        for way in ("records", "columns", "index", "split", "table", "values")
    },
    "a list for each column": json.dumps(FRAME.to_dict("list")),
    "JSON Lines": json_lines(RECORDS),
    "JSON Lines, packed, from Windows": gzip.compress(json_lines(RECORDS).replace("\n", "\r\n").encode("utf-8-sig")),
    "JSON edited by hand": "// March\n" + json.dumps(RECORDS, indent=1).replace("\n }", ",\n }"),
    "JSON Lines copied from a chat": f"```json\n{json_lines(RECORDS)}```\n",
    "JSON in UTF-16": json.dumps(RECORDS, indent=2).encode("utf-16"),
    "objects one after another": "".join(json.dumps(record, indent=2) for record in RECORDS),
    "a web service's answer": json.dumps({"count": 40, "time": "2024-03-20 10:00:00", "data": {"results": RECORDS}}),
    "a search engine's hits": json.dumps(
        {"hits": {"hits": [{"_id": str(index), "_source": record} for index, record in enumerate(RECORDS)]}}
    ),
    "a document database": json_lines(
        {
            "_id": {"$oid": f"65f{index:021x}"},
            "user": {"id": user, "os": "iOS"},
            "at": {"$date": {"$numberLong": str(epoch(time, 1000))}},
            "cell": {"id": tower},
        }
        for index, (user, time, tower) in enumerate(CALLS)
    ),
    "a list for each person": json.dumps(
        {user: [{"time": str(time), "cell": tower} for _, time, tower in calls] for user, calls in PEOPLE.items()}
    ),
    "an object for each person": json.dumps(
        {
            user: {f"-N{time:%d%H%M}": {"time": str(time), "cell": tower} for _, time, tower in calls}
            for user, calls in PEOPLE.items()
        }
    ),
    "people who hold their calls": json.dumps(
        {
            "users": [
                {
                    "id": user,
                    "created": "2023-01-01 10:00:00",
                    "calls": [{"id": f"{user}{time}", "time": str(time), "cell": tower} for _, time, tower in calls],
                }
                for user, calls in PEOPLE.items()
            ]
        }
    ),
    "towers that hold their calls": json.dumps(
        [
            {"tower": tower, "seen": [{"user": user, "time": str(time)} for user, time, _ in calls]}
            for tower, calls in grouped(lambda user, time, tower: tower).items()
        ]
    ),
    "tar": tarred({"a.csv": call_text(calls=CALLS[:9]), "b/c.csv": call_text(calls=CALLS[9:]), "._a.csv": b"\0\5"}),
    "tar.gz of gzips": tarred({"c.csv.gz": gzip.compress(CALL_TEXT.encode())}, "gz"),
    "a zip that describes itself": zipped(
        {"c.csv": CALL_TEXT, "meta.json": '{"rows": 40}', "m.xml": "<?xml version='1.0'?><m/>"}
    ),
    "a file a day with the user in a column": zipped(
        each(lambda calls: call_text(calls=calls), "{time:%F}.csv", lambda user, time, tower: time.date())
    ),
    "a folder for each person, a file a day": tarred(each(bare, "data/{user}/{time:%Y-%m-%d}.csv", by_day), "xz"),
    "a folder a day, a file for each person": zipped(each(bare, "{time:%Y%m%d}/{user}.csv", by_day)),
    "the person and the day in each name": zipped(each(bare, "{user}_{time:%Y-%m-%d}.csv", by_day)),
    "Spark's folders": zipped(each(bare, "user_id={user}/part-00000.csv") | {"_SUCCESS": ""}),
    "R, with quoted times": as_r('"{}"'.format),
    "R, with bare times and rows left out": as_r(str, 7),
    "Parquet with INT96 times": file_forms.parquet(
        {"user": USERS, "time": [in_zone(time) for time in TIMES], "cell": IDS},
        use_deprecated_int96_timestamps=True,
        store_schema=False,
    ),
    "Parquet with doubles and a struct": file_forms.parquet(
        {
            "user": USERS,
            "time": [float(epoch(time, 1000)) for time in TIMES],
            "cell": [{"id": tower, "band": 3} for tower in IDS],
        }
    ),
    "a workbook with merged cells": with_merged_users(),
    "xls": file_forms.xls([HEADER, *CALLS]),
    "ods": file_forms.ods([("Calls of March",), HEADER, *CALLS]),
    "xls from 1904": file_forms.xls([HEADER, *CALLS], 1904),
    "xlsx from 1904": file_forms.xlsx_from_1904([HEADER, *CALLS]),
    "bare day numbers from 1904, xls": file_forms.xls(
        [HEADER, *((user, file_forms.days_since(1904, time), tower) for user, time, tower in CALLS)], 1904
    ),
    "bare day numbers from 1904, xlsx": file_forms.xlsx_from_1904(
        [HEADER, *((user, file_forms.days_since(1904, time), tower) for user, time, tower in CALLS)]
    ),
}
WITH_POSITIONS = {
    "a GPX for each person": zipped(each(as_gpx)),
    "GPX files side by side": each(as_gpx),
    "GPX with no Z": zipped(each(lambda calls: as_gpx(calls).replace("Z<", "<"))),
    "a GPX for each walk": zipped(each(as_gpx, "{user}/activity_{time:%j%H}77.gpx", by_day)),
    "one GPX, a track for each person": gpx(track(user, points(calls)) for user, calls in PEOPLE.items()),
    "each person in their own format": zipped(
        {
            f"{user}.{ending}": write(PEOPLE[user])
            for user, (ending, write) in zip(
                PEOPLE,
                [
                    ("gpx", as_gpx),
                    ("tcx", as_tcx),
                    ("json", as_phone_history),
                    ("plt", as_geolife),
                    ("kmz", lambda calls: zipped({"doc.kml": kml([as_kml_track(calls)])})),
                ],
                strict=True,
            )
        }
    ),
    "GeoLife": zipped(each(as_geolife, "Data/{user}/Trajectory/{time:%Y%m%d%H%M%S}.plt", by_day)),
    "phones' location history": zipped(each(as_phone_history, "{user}/Takeout/Location History/Records.json")),
    "phones' timelines": zipped(each(as_timeline, "{user}/Timeline.json")),
    "iPhones' timelines": each(as_iphone_timeline, "{user}.json"),
    "packed JSON whose place has a name of its own": zipped(
        each(
            lambda calls: json.dumps([{"t": time, "where": f"geo:{lat},{lon}"} for time, lat, lon in points(calls)]),
            "{user}.json",
        )
    ),
    "phones' visits": each(as_visits, "{user}.json"),
    "KML tracks": kml(map(as_kml_track, PEOPLE.values())),
    "KML pins in a folder for each person": kml(
        f"<Folder><name>{user}</name>"
        + "".join(
            file_forms.placemark("", lat, lon, f"<TimeStamp><when>{time}</when></TimeStamp>")
            for time, lat, lon in points(calls)
        )
        + "</Folder>"
        for user, calls in PEOPLE.items()
    ),
    "GeoJSON points": geojson(
        feature(*TOWERS[tower], {"user": user, "time": zulu(time)}) for user, time, tower in CALLS
    ),
    "GeoJSON lines with times": geojson(map(as_line, PEOPLE.values())),
    "a Shapefile": file_forms.zipped_shapefile(
        [(user, str(time), *TOWERS[tower]) for user, time, tower in CALLS], ["user", "time"]
    ),
    "a file for each cab, with a flag": zipped(
        each(
            lambda calls: lines(((*TOWERS[tower], time.minute % 2, epoch(time)) for _, time, tower in calls), " "),
            "{user}.txt",
        )
    ),
    "a survey's answers": call_text(
        lambda user, time, tower: (
            time + timedelta(hours=9),
            in_zone(time).isoformat(),
            user,
            "{} {} 0 4.5".format(*TOWERS[tower]),
            f"uuid:{time:%j%H%M}",
        ),
        ("SubmissionDate", "start", "deviceid", "site-where", "meta-instanceID"),
    ),
}

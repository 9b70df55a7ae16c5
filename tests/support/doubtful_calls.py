"""One town's calls, written so that the importer must correct its first guess, must ask, or need do neither.

Functions that write a row take `u`, `t` and `n`: a call's user, its local time, and the name of its tower.
"""

import random
from datetime import timedelta

from tests.support.made_up_calls import lines, zipped
from tests.support.townsfolk import CENTRES, town

TOWN = town()
CALLS = TOWN.calls
TOWERS = TOWN.towers
text = TOWN.text
HOME = {user: tower for user, _, tower in CALLS}
USUAL = "user_id,timestamp,tower_id"


def somewhere(time):
    """A tower that looks random, and is always the same for one time."""
    return random.Random(str(time)).choice(sorted(TOWERS))


def make_of(user):
    """The make of a user's phone."""
    return ["Acme", "Borealis", "Corvid"][int(user) % 3]


def with_strays(user, count=90, **more):
    """Calls that are nobody's, among the others."""
    strays = [(user, time + timedelta(minutes=1), somewhere(time)) for _, time, _ in CALLS[:: len(CALLS) // count]]
    return text(calls=CALLS + strays, **more)


def both_parties(u, t, n):
    """A row with the caller, the called party and the direction. Every third call is incoming."""
    other = f"x{t.second}"
    if t.minute % 3:
        return u, other, "MOC", t, n
    return other, u, "MTC", t, n


def halves(write=lambda *call: call, cut=200, back=0):
    """The calls as two files in an archive. The second starts `back` rows early, and is written by `write`."""
    return zipped({"a.csv": text(calls=CALLS[:cut]), "b.csv": text(write=write, calls=CALLS[cut - back :])})


def in_utc(header="user_id,timestamp,tower_id", *more):
    """The calls with unmarked times in UTC, and `more` cells on each row."""
    return text(header, lambda u, t, n: (u, TOWN.naive(t), n, *more))


# The calls, which need no tower table if they have coordinates, and words that the one question must hold.
MENDED = {
    **{
        f"incoming calls marked {marks}": (
            text(f"caller,callee,{name},time,cell", both_parties).replace("MOC", marks[0]).replace("MTC", marks[1]),
            f"callee {name}",
        )
        for name, marks in {"is_incoming": "01", "leg": "OT", "kind": "21"}.items()
    },
    "a customer who stays at home": (
        text("customer_id,courier_id,time,cell", lambda u, t, n: (f"c{n}", u, t, n)).replace("courier_id", "bike_id"),
        "bike_id customer_id",
    ),
    "a make of phone under a fitting name": (
        text("device,ifa,time,cell", lambda u, *rest: (make_of(u), u, *rest)),
        "ifa device",
    ),
    "the customer who owns several vehicles": (
        text("customer_id,vehicle_id,time,cell", lambda u, *rest: (f"c{int(u) % 2}", u, *rest)),
        "vehicle_id customer_id",
    ),
    "an id for each ride": (
        text("customer_ref,bike_id,time,cell", lambda u, t, n: (f"r{u}{t:%j%H}", u, t, n)),
        "bike_id customer_ref",
    ),
    **{
        f"{word} for nobody": (with_strays(word), f"user_id {word}")
        for word in ("NULL", "NA", "nan", "(null)", "0", "-1", "00000000-0000-0000-0000-000000000000")
    },
    "a home under the plainest name": (
        text("user,lat,long,time,merch_lat,merch_long", lambda u, t, n: (u, *TOWERS[HOME[u]], t, *TOWERS[n])),
        "merch_lat nobody ever moves",
    ),
    "a number for each row": (
        text("user_id,time,cell,badge", lambda u, t, n: (f"{u}{t:%d%H}", t, n, u)),
        "badge seen twice",
    ),
    "a home cell under the plainest name": (
        text("user,time,cell_id,seen_by", lambda u, t, n: (u, t, HOME[u], n)),
        "seen_by cell_id",
    ),
    "the other party's cell first": (
        text("user,time,cell_1,cell_2", lambda u, t, n: (u, t, somewhere(t), n)),
        "cell_2 cell_1",
    ),
    "the caller of incoming calls": (
        text("calling_party,called_party,record_type,time,cell", both_parties),
        "called_party record_type",
    ),
    "the caller beside the served": (
        text("calling_number,called_number,kind,time,cell,served_imsi", lambda u, *rest: (*both_parties(u, *rest), u)),
        "served_imsi calling_number",
    ),
    "the time of signing up": (
        text("user,timestamp,cell,moment", lambda u, t, n: (u, f"2023-05-{u[1:]} 10:{u[1:]}:00", n, t)),
        "moment timestamp",
    ),
    "the time of a form beside that of the visit": (
        text("Timestamp,user,Time of visit,site", lambda u, t, n: (t + timedelta(minutes=40 + t.second), u, t, n)),
        "Time of visit",
    ),
    "exports that overlap": (halves(back=40), "40 rows repeat"),
    "the same export twice": ({"a.csv": text(), "a (1).csv": text()}, "384 rows repeat"),
    "overlapping exports in one file": (text(calls=CALLS[:200] + CALLS[190:]), "10 rows repeat"),
    "overlapping days, sorted": (
        text(calls=sorted(CALLS + [call for call in CALLS if call[1].day == 9])),
        "48 rows repeat",
    ),
    "a plus lost in one file": (
        zipped(
            {
                "a.csv": text(calls=CALLS[:200]),
                "b.csv": text(write=lambda u, *rest: (f"+{u}", *rest), calls=CALLS[200:]),
            }
        ),
        "'+1 one user",
    ),
}
# The calls, the towers, words of the question, and the flags of the answer that gives the truth.
ASKED = {
    "the bus beside the card": (
        text("card,vehicle,time,cell", lambda u, t, n: (u, f"bus{t.second % 20}", t, n)),
        "",
        "card vehicle",
        "--column user=card",
    ),
    "UTC beside the offset of the town": (
        text(
            "user,time,cell,time_offset", lambda u, t, n: (u, TOWN.naive(t), n, f"{t.replace(tzinfo=TOWN.zone):UTC%z}")
        ),
        "",
        "time zone",
        "--times-in-utc",
    ),
    "the zone of a profile": (
        text(f"{USUAL},user_timezone", lambda u, t, n: (u, t, n, list(CENTRES)[int(u) % 6])),
        "",
        "user_timezone",
        "--ignore user_timezone",
    ),
    "UTC with no mark": (in_utc(), "", "timestamp time zone", "--times-in-utc"),
    "local times marked Z": (text(write=lambda u, t, n: (u, f"{t}Z", n)), "", "timestamp time zone", "--timezone UTC"),
    "a zone that nobody knows": (in_utc("user,time,cell,tz", "Office"), "", "'Office'", "--times-in-utc"),
    "a lost minus that lands in Asia": (
        text(write=lambda u, t, n: (u, TOWN.aware(t), n)),
        TOWN.tower_text(write=lambda n, y, x: (n, y, -x)),
        "Asia/Bishkek",
        "--hemisphere NW",
    ),
    "a shared account": (with_strays("kiosk", 180), "", "user_id 'kiosk'", "--nobody kiosk"),
    "capitals that come and go": (
        text(write=lambda u, t, n: (u, t, n)).replace("\n101,", "\nab,", 5).replace("\n101,", "\nAB,"),
        "",
        "'ab' two users",
        "",
    ),
    "mock positions": (
        text(f"{USUAL},is_mock", lambda *call: (*call, "false")) + "101,2024-03-08 09:00:00,T1,true\n",
        "",
        "is_mock 'true'",
        "--leave-out is_mock=true",
    ),
    "deleted rows": (
        text(f"{USUAL},Status", lambda *call: (*call, "ok")) + "101,2024-03-08 09:00:00,T1,Deleted\n",
        "",
        "Status",
        "--leave-out Status=Deleted",
    ),
    "vague positions": (
        text(f"{USUAL},accuracy", lambda *call: (*call, 12))
        + lines((u, t + timedelta(minutes=25), n, 2500) for u, t, n in CALLS[:30]),
        "",
        "accuracy",
        "--leave-out 'accuracy>1000'",
    ),
    "rows that are counts": (
        text(f"{USUAL},n_calls", lambda u, t, n: (u, t, n, 1 + t.minute % 3)),
        "",
        "n_calls",
        "--ignore n_calls",
    ),
    "another datum": (
        None,
        TOWN.tower_text("id,lat,lon,coord_type", lambda *tower: (*tower, "GCJ-02")),
        "coord_type GCJ-02",
        "--ignore coord_type",
    ),
    "whole numbers of unsaid size": (
        None,
        TOWN.tower_text(write=lambda n, *at: (n, *(round(x * 1e6) for x in at))),
        "lat lon E6",
        "--tower-coordinates-in E6",
    ),
    "nothing but homes": (text(write=lambda u, t, n: (u, t, HOME[u])), "", "tower_id nobody ever moves", ""),
}
# Calls that only look odd, and must be read rightly with no warning.
HARMLESS = {
    "a shift beside a 24-hour clock": text(f"{USUAL},shift", lambda u, t, n: (u, t, n, ["AM", "PM"][int(u) % 2])),
    "delays that look like offsets": text(f"{USUAL},delay", lambda u, t, n: (u, t, n, f"+0{t.second % 9}:30")),
    "phone numbers that look like times": text(
        f"{USUAL},contact", lambda u, t, n: (u, t, n, 611_000_000 + t.second * 7919 + t.minute)
    ),
    "names that look like marks": text(
        f"{USUAL},acc_no,weight,test_group", lambda u, t, n: (u, t, n, 5000 + int(u), t.second, int(u) % 2)
    ),
    "a planned time before the real one": text(
        "user,scheduled_time,arrival_time,cell", lambda u, t, n: (u, t - timedelta(seconds=400 + t.second), t, n)
    ),
    "the server's time before the phone's": text(
        "user,servertime,fixtime,cell", lambda u, t, n: (u, t + timedelta(seconds=400 + t.second), t, n)
    ),
    "an age beside the bicycle": text(
        "Edad_Usuario,Bici,location_at,cell", lambda u, t, n: (20 + t.second % 30, u, int(TOWN.aware(t).timestamp()), n)
    ),
    "an agent": text("agent_id,time,cell"),
    "the towers under a name of their own": text("user,time,location,AP", lambda u, t, n: (u, t, f"Floor {t.day}", n)),
    "EST all the year": text("user,time (EST),cell"),
    "a zone as Windows lists it": text("user,time,cell,tz", lambda u, t, n: (u, t, n, "(UTC-05:00) Bogota")),
    "an offset spelled out": text("user,time_utc_plus_2,cell", lambda u, t, n: (u, TOWN.naive(t, "Etc/GMT-2"), n)),
    "a backup's stamp in the file's name": {"calls (2024_03_20 08_15_22 UTC).csv": text()},
    "a title with the day it was made": "Generated on 2024-03-20 (UTC)\n" + text(),
    "a flag under a fitting name": text(
        "subscriber,token,time,cell", lambda u, t, n: ("yes" if int(u) % 2 else "no", u, t, n)
    ),
    "a system under a fitting name": text(
        "client,maid,time,cell", lambda u, *rest: (["iOS 17", "Android 14"][int(u) % 2], u, *rest)
    ),
    "two phones a user": text("user_id,device_id,time,cell", lambda u, t, n: (u, f"d{u}{t.day % 2}", t, n)),
    "routes and trips beside the card": text(
        "card_id,route,trip,time,stop_id", lambda u, t, n: (u, t.minute, f"{u}{t.day}", t, n)
    ),
    "a home that says so": text(
        "user,home_lat,home_lon,time,obs_lat,obs_lon", lambda u, t, n: (u, *TOWERS[HOME[u]], t, *TOWERS[n])
    ),
    "a home cell that says so": text("user,home_cell,time,serving_cell", lambda u, t, n: (u, HOME[u], t, n)),
    "when it was uploaded": text(
        "user,received_time,cell,fix_time", lambda u, t, n: (u, t + timedelta(hours=3, seconds=t.minute), n, t)
    ),
    "local time beside UTC": text("user,timestamp,local_time,cell", lambda u, t, n: (u, TOWN.naive(t), t, n)),
    "UTC beside the user's zone": in_utc("user,time_utc,cell,timezone", "America/New_York"),
    "100.0 in one file": halves(lambda u, *rest: (f"{u}.0", *rest)),
    "flags that are all clear": text(
        f"{USUAL},is_mock,valid,status,accuracy,count",
        lambda u, t, n: (u, t, n, 0, "t", ["ok", "busy"][t.day % 2], t.second, 1),
    ),
    "the zone among many columns": in_utc("user,time,cell,a,cost,b1,c,d,e,ref_clock,f", *"123456", "UTC", 1),
    **{
        f"the zone {zone} in a column": text(
            "tz,user,time,cell", lambda u, t, n, zone=zone, real=real: (zone, u, TOWN.naive(t, real), n)
        )
        for zone, real in {
            "Europe/Paris": "Europe/Paris",
            "CET": "Etc/GMT-1",
            "UTC+3": "Etc/GMT-3",
            "-0800": "Etc/GMT+8",
            "+05:30": "Asia/Kolkata",
            "Pacific Standard Time": "America/Los_Angeles",
            "0": "UTC",
            "540": "Asia/Tokyo",
            "-28800": "Etc/GMT+8",
        }.items()
    },
    "a browser's offset, of the other sign": text(
        "user,time,cell,timezoneOffset", lambda u, t, n: (u, t, n, int((TOWN.naive(t) - t).seconds / 60))
    ),
    "each row in its own zone": text(
        "user,time,cell,zone", lambda u, t, n: (u, TOWN.naive(t, zone := list(CENTRES)[int(u) % 6]), n, zone)
    ),
    "a fare zone": text(f"{USUAL},zone", lambda u, t, n: (u, t, n, ["WEST", "EAST", "1"][t.day % 3])),
    "the zone in the header": text(
        "user,Time (America/Los_Angeles),cell", lambda u, t, n: (u, TOWN.naive(t, "America/Los_Angeles"), n)
    ),
    "a short zone in the header": text("user,time_JST,cell", lambda u, t, n: (u, TOWN.naive(t, "Asia/Tokyo"), n)),
    "the zone in the title": "Usage report\nAll times are in GMT+1\n"
    + text(write=lambda u, t, n: (u, TOWN.naive(t, "Etc/GMT-1"), n)),
    "the zone in one file's title": {
        "a.csv": text(calls=CALLS[:200]),
        "b.csv": "# timezone: UTC\n" + text(write=lambda u, t, n: (u, TOWN.naive(t), n), calls=CALLS[200:]),
    },
    "the zone in the file's name": {"calls_utc.csv": in_utc()},
    "a title that was printed in UTC": "WEST END report made 2024-03-20 10:00:00 UTC\n" + text(),
    **{
        f"{pattern} after the time": text(
            write=lambda u, t, n, pattern=pattern: (u, f"{TOWN.naive(t, 'America/Los_Angeles')}{pattern}", n)
        )
        for pattern in ("[America/Los_Angeles]", " US/Pacific", " Pacific Time", " (Pacific Daylight Time)", " PT")
    },
    "AM and PM far from the time": text(
        "half,user,time,cell", lambda u, t, n: (f"{t:%p}", u, f"{t:%Y-%m-%d %I:%M:%S}", n)
    ),
    **{
        f"{am} and {pm}": text(
            write=lambda u, t, n, pattern=pattern, words=(am, pm): (
                u,
                t.strftime(pattern).format(words[t.hour > 11]),
                n,
            )
        )
        for pattern, am, pm in [
            ("%Y/%m/%d {}%I:%M:%S", "上午", "下午"),
            ("%Y年%m月%d日(金) {}%I時%M分%S秒", "午前", "午後"),
            ("%Y. %m. %d. {} %I:%M:%S", "오전", "오후"),
            ("%d/%m/%Y %I:%M:%S {}", "a.\xa0m.", "p.\xa0m."),
            ("%d/%m/%Y %I:%M:%S {}", "ص", "م"),
            ("%d/%m/%Y %I:%M:%S {}", "πμ", "μμ"),
            ("%d.%m.%Y {} %I:%M:%S", "ÖÖ", "ÖS"),
            ("%d/%m/%Y %I:%M:%S {}", "SA", "CH"),
            ("%d.%m.%Y %I:%M:%S {}", "vorm.", "nachm."),
        ]
    },
    "a clock of its own in Korean": text(
        "user,날짜,시간,cell",
        lambda u, t, n: (u, f"{t:%Y년 %m월 %d일}", f"{['오전', '오후'][t.hour > 11]} {t:%I:%M:%S}", n),
    ),
    "Arabic digits": text(write=lambda u, t, n: (u, str(t).translate(str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")), n)),
    "Thai years": text(write=lambda u, t, n: (u, f"{t:%d/%m/2567 %H:%M:%S}", n)),
}

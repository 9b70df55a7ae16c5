"""`SAME_CALLS`: the same calls (rows of a user, a time and a tower), in many containers, encodings and layouts."""

import bz2
import gzip
import lzma

import pandas as pd

from tests.support.file_forms import bytes_written_by
from tests.support.made_up_calls import (
    CALL_TEXT,
    CALLS,
    call_text,
    workbook,
    zipped,
)

HEADER = ("user_id", "timestamp", "tower_id")
WITH_NOTE = (*HEADER, "note")
BYTES = CALL_TEXT.encode()
FRAME = pd.DataFrame(CALLS, columns=HEADER)


def parquet(frame):
    """A data frame as a Parquet file."""
    return bytes_written_by(frame.to_parquet)


SAME_CALLS = {
    "gzip": gzip.compress(BYTES),
    "bzip2": bz2.compress(BYTES),
    "xz": lzma.compress(BYTES),
    "gzip in a zip, with clutter": zipped({"a/c.gz": gzip.compress(BYTES), "__MACOSX/._c": b"\0", "README.txt": "Hi"}),
    "a zip of halves with other columns": zipped(
        {
            "a.csv": call_text(calls=CALLS[:9]),
            "b.tsv": call_text(lambda *call: call[::-1], HEADER[::-1], "\t", CALLS[9:]),
        }
    ),
    "several files": {"a.csv": call_text(calls=CALLS[:9]), "b.csv": call_text(calls=CALLS[9:]), "none.csv": ""},
    "a workbook with a title": workbook(calls=[("Calls of March",), (), HEADER, *CALLS]),
    "a workbook that starts at C3": workbook(calls=[(), (), *((None, None, *row) for row in (HEADER, *CALLS))]),
    "a sheet a week": workbook(a=[HEADER, *CALLS[:9]], b=[HEADER, *CALLS[9:]], empty=[]),
    "a workbook with date and time apart": workbook(
        calls=[
            ("user", "date", "time", "cell"),
            *((user, time.date(), time.time(), tower) for user, time, tower in CALLS),
        ]
    ),
    "a workbook in a zip": zipped({"c.xlsx": workbook(calls=[HEADER, *CALLS])}),
    "parquet": parquet(FRAME),
    "parquet with a zone, categories and lists": parquet(
        FRAME.assign(
            timestamp=FRAME["timestamp"].dt.tz_localize("America/New_York").dt.tz_convert("Asia/Tokyo"),
            tower_id=FRAME["tower_id"].astype("category"),
            tags=[[1]] * len(FRAME),
        )
    ),
    **{name: CALL_TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    **{f"separator {separator!r}": call_text(separator=separator) for separator in (";", "\t", "|", ", ", " ; ", " ")},
    **{
        f"no header, {separator!r}": call_text(header=None, separator=separator)
        for separator in (",", "\t", " ", "   ")
    },
    **{f"line ends {end!r}": CALL_TEXT.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n")},
    "no last line end": CALL_TEXT.strip(),
    "an old end-of-file mark": CALL_TEXT + "\x1a",
    "quotes and padding": call_text(lambda *call: (f' "{cell}" ' for cell in call)),
    "a title that names columns": "Calls by user, time and tower\n\n" + CALL_TEXT,
    "export details": "Date:,2024-03-20,\nUser:,admin,\nRows:,40,\n\n" + CALL_TEXT,
    "comments": "# made by a script, version 2\n# do not edit\n" + CALL_TEXT,
    "a line for Excel": "sep=;\n" + call_text(separator=";"),
    "a title and no header": "Calls\n" + call_text(header=None),
    "joined files": "\ufeff" + call_text(calls=CALLS[:9]) + "\ufeff" + call_text(calls=CALLS[9:]),
    "a total row": CALL_TEXT + "Total,,40\n",
    "a separator after each row": call_text(lambda *call: (*call, "")),
    "empty cells left off": call_text(
        lambda user, time, tower: (user, time, tower, "x")[: 3 + time.minute % 2], WITH_NOTE
    ),
    "row numbers from R": call_text(lambda *call: (CALLS.index(call) + 1, *call)),
    "column numbers from pandas": call_text(header=(0, 1, 2)),
    "line breaks in a cell": call_text(lambda *call: (*call, '"one,\ntwo ""2""\nthree"'), WITH_NOTE),
    "stray quotes": call_text(
        lambda user, time, tower: (user, time, tower, ['"open', 'shut"', "x"][time.minute % 3]), WITH_NOTE
    ),
    "semicolons in every note": call_text(lambda *call: (*call, "a;b;c;d;e"), WITH_NOTE),
    "a database's printout": " user_id | timestamp | tower_id\n---+---+---\n"
    + call_text(header=None, separator=" | ")
    + "(40 rows)\n",
    "each line in quotes": "".join(f'"{line}"\n' for line in CALL_TEXT.splitlines()),
    "CSV pasted into one column": workbook(calls=[(line,) for line in CALL_TEXT.splitlines()]),
}

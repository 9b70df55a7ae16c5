"""The same calls, written in many formats."""

import bz2
import gzip
import io
import lzma

import pandas as pd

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
    frame.to_parquet(content := io.BytesIO())
    return content.getvalue()


SAME_CALLS = {
    "gzip": gzip.compress(BYTES),
    "bzip2": bz2.compress(BYTES),
    "xz": lzma.compress(BYTES),
    "gzip in a zip, with clutter": zipped({"a/c.gz": gzip.compress(BYTES), "__MACOSX/._c": b"\0", "README.txt": "Hi"}),
    "a zip of halves with other columns": zipped(
        {"a.csv": call_text(calls=CALLS[:9]), "b.tsv": call_text(lambda *c: c[::-1], HEADER[::-1], "\t", CALLS[9:])}
    ),
    "several files": {"a.csv": call_text(calls=CALLS[:9]), "b.csv": call_text(calls=CALLS[9:]), "none.csv": ""},
    "a workbook with a title": workbook(calls=[("Calls of March",), (), HEADER, *CALLS]),
    "a workbook that starts at C3": workbook(calls=[(), (), *((None, None, *row) for row in (HEADER, *CALLS))]),
    "a sheet a week": workbook(a=[HEADER, *CALLS[:9]], b=[HEADER, *CALLS[9:]], empty=[]),
    "a workbook with date and time apart": workbook(
        calls=[("user", "date", "time", "cell"), *((u, t.date(), t.time(), at) for u, t, at in CALLS)]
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
    **{f"separator {sign!r}": call_text(separator=sign) for sign in (";", "\t", "|", ", ", " ; ", " ")},
    **{f"no header, {sign!r}": call_text(header=None, separator=sign) for sign in (",", "\t", " ", "   ")},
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
    "empty cells left off": call_text(lambda u, t, at: (u, t, at, "x")[: 3 + t.minute % 2], WITH_NOTE),
    "row numbers from R": call_text(lambda *call: (CALLS.index(call) + 1, *call)),
    "column numbers from pandas": call_text(header=(0, 1, 2)),
    "line breaks in a cell": call_text(lambda *call: (*call, '"one,\ntwo ""2""\nthree"'), WITH_NOTE),
    "stray quotes": call_text(lambda u, t, at: (u, t, at, ['"open', 'shut"', "x"][t.minute % 3]), WITH_NOTE),
    "semicolons in every note": call_text(lambda *call: (*call, "a;b;c;d;e"), WITH_NOTE),
    "a database's printout": " user_id | timestamp | tower_id\n---+---+---\n"
    + call_text(header=None, separator=" | ")
    + "(40 rows)\n",
    "each line in quotes": "".join(f'"{line}"\n' for line in CALL_TEXT.splitlines()),
    "CSV pasted into one column": workbook(calls=[(line,) for line in CALL_TEXT.splitlines()]),
}

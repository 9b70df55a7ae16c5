"""All hand-outs in one zip file, with a folder for each worker."""

import io
import re
import zipfile

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.spreadsheets import as_spreadsheet
from hytasker_core.planning.day import CampaignDay
from hytasker_core.reports.handouts.content import Handout, handouts
from hytasker_core.reports.handouts.files import gpx, message, results_sheet

_RESERVED = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)?")
"""No name at all, and those that Windows refuses."""


def handouts_zip(day: CampaignDay, progress: Progress = silent) -> bytes:
    from hytasker_core.figures.handouts.page import handout_page  # Slow to import.

    if not (everyone := list(handouts(day))):
        raise HyTaskerError(
            "There is nothing to hand out: nobody has a route to walk. Dispatch first, with no other request, "
            "to send them or to see why nobody goes."
        )
    content, taken = io.BytesIO(), set[str]()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, handout in enumerate(everyone):
            progress(number / len(everyone), "making the hand-outs")
            stem = file_stem(handout)
            while stem.casefold() in taken:
                stem += "_"
            taken.add(stem.casefold())
            files = {
                "route.html": handout_page(handout),
                "route.gpx": gpx(handout),
                "message.txt": message(handout).encode(),
                "results.csv": as_spreadsheet(results_sheet(handout)),
            }
            for name, data in files.items():
                archive.writestr(f"{stem}/{stem}-{name}", data)
    return content.getvalue()


def file_stem(handout: Handout) -> str:
    stem = "-".join(re.findall(r"\w+", f"{handout.person} {handout.name}"))[:40]
    return f"worker{stem}" if _RESERVED.fullmatch(stem) else stem

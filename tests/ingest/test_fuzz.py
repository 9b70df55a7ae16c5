"""Any bytes give a result or our own error. Set FUZZ_ROUNDS for a longer run."""

import os
import random
import warnings
from datetime import date

import pytest

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.spreadsheets import as_safe_csv
from hytasker_core.geo.area import Area
from hytasker_core.ingest.checks.area_suggestion import suggested_area
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.clean_tables import calls_csv, towers_csv
from hytasker_core.ingest.formats.reader import first_block
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.importers.day_calls import read_day_calls
from hytasker_core.ingest.importers.roster import read_roster
from hytasker_core.ingest.importers.tasks import read_tasks
from hytasker_core.reports.user_lists import roster_template, tasks_template
from tests.support.doubtful_calls import HARMLESS, MENDED, TOWN
from tests.support.made_up_calls import CALL_TEXT, TOWER_TEXT, imported, source
from tests.support.mangling import CALL_FILES, PLACED_CALLS, mangled
from tests.support.movement_forms import WITH_IDS, WITH_POSITIONS
from tests.support.place_forms import FORMS, PLACES
from tests.support.tower_forms import SAME_TOWERS

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "60"))
CITY = imported()[0]
PLACE_FILES = [write(PLACES) for write in FORMS.values()]
DOUBTFUL = [calls for calls in (*HARMLESS.values(), *(calls for calls, _ in MENDED.values())) if isinstance(calls, str)]


def import_everything(calls, towers):
    """Preview, import and export some calls, check that every row is accounted for, and give the report."""
    first_block([source(calls)], TableRequest(FileChoices(), for_calls=True))
    dataset, report = imported(calls, towers)
    assert len(dataset.calls) + sum(drop.count for drop in report.parts[-1].dropped) == len(report.parts[-1])
    assert all([calls_csv(dataset), towers_csv(dataset), report.dropped_csv()])
    assert isinstance(suggested_area(dataset), Area)
    return report


TARGETS = {
    "calls": (CALL_FILES, lambda content: import_everything(content, TOWER_TEXT)),
    "placed calls": (PLACED_CALLS, lambda content: import_everything(content, None)),
    "records": (list(WITH_IDS.values()), lambda content: import_everything(content, TOWER_TEXT)),
    "tracks": (
        [files for files in WITH_POSITIONS.values() if not isinstance(files, dict)],
        lambda content: import_everything(content, None),
    ),
    "doubtful calls": (DOUBTFUL, lambda content: import_everything(content, TOWN.tower_text())),
    "map files": (PLACE_FILES, lambda content: import_everything(CALL_TEXT, content)),
    "tasks on maps": (PLACE_FILES, lambda content: read_tasks(source(content), CITY.towers)[1]),
    "towers": (list(SAME_TOWERS.values()), lambda content: import_everything(CALL_TEXT, content)),
    "tasks": (
        [as_safe_csv(tasks_template(CITY)), *SAME_TOWERS.values()],
        lambda content: read_tasks(source(content), CITY.towers)[1],
    ),
    "roster": ([as_safe_csv(roster_template(CITY))], lambda content: read_roster(source(content), CITY)[1]),
    "day": (CALL_FILES, lambda content: read_day_calls([source(content)], CITY.towers, date(2024, 3, 9))[1]),
}


@pytest.mark.parametrize("target", TARGETS)
def test_mangled_files_give_a_result_or_a_refusal(target):
    seeds, read = TARGETS[target]
    outcomes = set()
    for seed in range(ROUNDS):
        draw = random.Random(seed)
        content = mangled(draw, draw.choice(seeds))
        try:
            with warnings.catch_warnings(action="error"):
                assert str(read(content))
            outcomes.add("result")
        except HyTaskerError:
            outcomes.add("refusal")
        except Exception as error:
            error.add_note(f"seed {seed}: {content[:400]!r}")
            raise
    assert outcomes == {"result", "refusal"}

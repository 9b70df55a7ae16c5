"""A clean roster and task list, which lists as organizers keep them must read the same as."""

from hytasker_core.cli.wording import with_flags
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.importers.roster import read_roster
from hytasker_core.ingest.importers.tasks import read_tasks
from hytasker_core.model.user_lists import Kind, ListedTask, Volunteer
from tests.support.made_up_calls import CALL_TEXT, TOWER_TEXT, TOWERS, imported, source

CITY = imported(CALL_TEXT.replace("\nu", "\n0010"))[0]
"""Its users are 00100 to 00104, and its towers T1 to T4."""
NUMBERED = imported(
    CALL_TEXT.replace(",T", ",").replace("\nu0", "\nu5").replace("\nu", "\n"), TOWER_TEXT.replace("T", "")
)[0]
"""The same city with users and towers numbered from 1, which row numbers match by chance."""
ROSTER = {
    "user_id": ["00100", "00101", "00102", "00103"],
    "kind": ["opportunistic", "opportunistic", "participatory", "participatory"],
    "task_limit": ["", "", "2", "5"],
    "acceptance_rate": ["", "", "0.9", "0.75"],
    "start_tower": ["", "", "T2", "T4"],
    "reward": ["750", "1500", "", ""],
}
PEOPLE = (
    Volunteer("00100", Kind.OPPORTUNISTIC, reward=750),
    Volunteer("00101", Kind.OPPORTUNISTIC, reward=1500),
    Volunteer("00102", Kind.PARTICIPATORY, 2, 0.9, "T2"),
    Volunteer("00103", Kind.PARTICIPATORY, 5, 0.75, "T4"),
)
NAMES = ["Market", "School", "Bridge", "Clinic"]
LAT, LON = ([str(spot[half]) for spot in TOWERS.values()] for half in (0, 1))
TASKS = tuple(ListedTask(tower, name) for tower, name in zip(TOWERS, NAMES, strict=True))


def table(columns):
    """CSV text, from each column's cells by its name."""
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    return "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in rows)


def roster(content, city=CITY, **choices):
    """Import a roster from a file's content or from columns. Gives the volunteers, and the warnings with flags."""
    people, report = read_roster(_source(content, "roster.csv"), city, FileChoices(**choices))
    return people, " ".join(map(with_flags, report.notices))


def tasks(content, city=CITY, **choices):
    """Import a task list from a file's content or from columns. Gives the tasks, and the warnings with flags."""
    found, report = read_tasks(_source(content, "tasks.csv"), city.towers, FileChoices(**choices))
    return found, " ".join(map(with_flags, report.notices))


def _source(content, name):
    if isinstance(content, dict):
        content = table(content)
    return source(content, name)


def without(columns, name):
    """The columns but for one."""
    return {key: cells for key, cells in columns.items() if key != name}

"""Read an organizer's roster of volunteers."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Notice
from hytasker_core.base.source import Source
from hytasker_core.base.text import listed, shortened
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.audit.row_audit import ANSWERED_AGAIN, RowAudit
from hytasker_core.ingest.choices import NO_CHOICES, FileChoices
from hytasker_core.ingest.infer.column_spec import has_letters
from hytasker_core.ingest.read.lists.ends import ends_of
from hytasker_core.ingest.read.lists.list_table import ListTable, cells_of
from hytasker_core.ingest.read.lists.placing import at_landmarks, placed_rows
from hytasker_core.ingest.read.lists.roster_columns import ROSTER, give_roles, kind_in
from hytasker_core.ingest.read.lists.terms import limits_of
from hytasker_core.ingest.read.locating import note_spellings
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.answers import Sums, bare_percentage, count, says_nothing
from hytasker_core.ingest.values.ids import AMBIGUOUS, BLANKS, PeopleMatcher, clean_id
from hytasker_core.ingest.values.text import folded, text_of
from hytasker_core.ingest.values.time_kinds import rough_seconds
from hytasker_core.ingest.values.times import UNREADABLE
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.user_lists import (
    MOST_MONEY,
    MOST_TASKS_PER_WORKER,
    MOST_WORKERS,
    NO_LIMITS,
    Kind,
    ListedTask,
    UserLists,
    Volunteer,
)

_HIGHEST_MARK = 10


def read_roster(
    source: Source, dataset: Dataset, choices: FileChoices = NO_CHOICES, tasks: Sequence[ListedTask] = ()
) -> tuple[tuple[Volunteer, ...], ImportReport]:
    """Each row is a person. All but the id is optional, and people whom the calls do not know are kept.

    A cell that cannot be read drops its row, unless that kind of worker has no use for it. With no calls, the
    `tasks` tell which town is meant.
    """
    own = ListTable(ROSTER, source, choices, dataset.towers or UserLists(tuple(tasks)).places)
    landmarks = dataset.towers or _named(tasks)
    give_roles(own, dataset, landmarks)
    rows = own.rows()
    users = _users(rows, dataset)
    order = _newest_answers(rows, users, own.warnings)
    kinds = _kinds(rows)
    may_be_sent, may_be_recruited = (np.array([kind is not other for kind in kinds], bool) for other in Kind)
    limits = _limits(rows, may_be_sent, own.warnings)
    goes_out = may_be_sent | (not dataset.towers)  # With no calls, a recruit has a way and a chance too.
    rates = _rates(rows, goes_out)
    rewards = _rewards(rows, may_be_recruited, own.warnings)
    starts = placed_rows(own, rows, dataset.towers, optional=True, among=goes_out)
    if not dataset.towers and Role.TOWER in rows.fields:
        starts = at_landmarks(rows, landmarks, starts)
    ends, own_limits = ends_of(own, rows, landmarks, goes_out), limits_of(own, rows, goes_out)
    rows.require_some("The template shows what each column may hold.")
    if (total := rows.count) > MOST_WORKERS:
        raise HyTaskerError(f"{source.name} lists {total:,} people, past the limit of {MOST_WORKERS:,}. Shorten it.")
    names = ["" if says_nothing(name) and not name.isalpha() else name for name in cells_of(rows, Role.NAME)]
    roster = tuple(
        Volunteer(
            users[row],
            kinds[row],
            None if math.isnan(limits[row]) else int(limits[row]),
            None if math.isnan(rates[row]) else float(rates[row]),
            starts[row][0],
            None if math.isnan(rewards[row]) else float(rewards[row]),
            " ".join(clean_id(names[row]).split()),
            starts[row][1] if goes_out[row] else None,
            end if isinstance(end := ends[row], tuple) and goes_out[row] else None,
            ends[row] is True,
            own_limits[row] if goes_out[row] else NO_LIMITS,
        )
        for row in order[rows.kept[order]]
    )
    if len(tasks) > 1 and [person.start for person in roster] == [task.spot for task in tasks] and not dataset.towers:
        own.warnings.insert(0, f"{source.name} has the very places of the tasks. Check that it is not the task list.")
    return roster, own.report(rows)


def _named(tasks: Sequence[ListedTask]) -> Towers:
    """The places of the tasks that a name singles out."""
    named = {(task.name, task.spot) for task in tasks if task.spot and has_letters(task.name)}
    counts = Counter(name for name, _ in named)
    spots = dict(sorted((name, spot) for name, spot in named if counts[name] == 1))
    return Towers.at(spots, [lat for lat, _ in spots.values()], [lon for _, lon in spots.values()])


def _users(rows: RowAudit, dataset: Dataset) -> list[str]:
    """Each row's person, spelled as in the calls if they are there. One person may have typed their id in two ways."""
    ids, codes = rows.ids(Role.USER)
    matcher = PeopleMatcher(dataset.user_ids)
    found = np.concatenate([matcher.positions([name]) for name in ids])
    note_spellings(rows, ids, found, dataset.user_ids)
    rows.drop(np.array([name in BLANKS for name in ids], bool)[codes], "no id")
    rows.drop(found[codes] == AMBIGUOUS, "id fits several users")
    rows.drop_totals(found[codes] < 0)
    strangers = {folded(name): name for name in reversed(ids)}
    return [dataset.user_ids[found[code]] if found[code] >= 0 else strangers[folded(ids[code])] for code in codes]


def _newest_answers(rows: RowAudit, users: Sequence[str], warnings: list[Notice]) -> Ints:
    """The row of each person's newest answer, in the order of their first. The others are dropped."""
    answers = defaultdict(list)
    for row in np.flatnonzero(rows.kept).tolist():
        answers[users[row]].append(row)
    sent = _times_sent(rows)
    said = list(
        zip(*(cells_of(rows, role) for role in ROSTER.roles if role not in (Role.TIME, Role.USER)), strict=True)
    )
    newest, changed = [], []
    for user, own in answers.items():
        dated = UNREADABLE not in sent[own]
        newest.append(max(own, key=lambda row: (sent[row] * dated, row)))
        if len({said[row] for row in own}) > 1:
            changed.append(f"{shortened(user)} ({rows.where(newest[-1])})")
    rows.drop(~np.isin(np.arange(len(rows)), newest), ANSWERED_AGAIN)
    if changed:
        warnings.append(
            f"Listed more than once in {rows.name}, with different answers: {listed(changed, 5)}. The newest answer "
            "counts, on the line shown. If another should, delete the rest."
        )
    return np.array(newest, np.int64)


def _times_sent(rows: RowAudit) -> Ints:
    cells = text_of(
        [cell if ":" in cell or cell[:5].isdigit() else f"{cell} 00:00" for cell in cells_of(rows, Role.TIME)]
    )
    return rough_seconds(cells)


def _sound(rows: RowAudit, role: Role, values: Floats, most: float, needed: Bools, fault: str) -> Floats:
    """The values from 0 to `most`, and not-a-number for the rest."""
    sound = (values >= 0) & (values <= most)
    rows.drop(needed & ~sound & np.array(list(map(bool, cells_of(rows, role))), bool), fault)
    return np.where(sound, values, math.nan)


def _kinds(rows: RowAudit) -> list[Kind | None]:
    cells = cells_of(rows, Role.KIND)
    kinds = list(map(kind_in, cells))
    unknown = np.array([bool(cell) and not kind for cell, kind in zip(cells, kinds, strict=True)], bool)
    rows.drop(unknown, "kind is neither opportunistic nor participatory")
    return kinds


def _limits(rows: RowAudit, needed: Bools, warnings: list[Notice]) -> Floats:
    values = np.array(list(map(count, cells_of(rows, Role.LIMIT))))
    limits = _sound(rows, Role.LIMIT, values, math.inf, needed, "limit is not a whole number")
    rows.drop(needed & (limits == 0), "limit is 0")
    if high := np.flatnonzero((limits > MOST_TASKS_PER_WORKER) & needed & rows.kept).tolist():
        warnings.append(
            f"A route has at most {MOST_TASKS_PER_WORKER} tasks, so higher limits in {rows.name} count as "
            f"{MOST_TASKS_PER_WORKER} ({rows.example(high[0], Role.LIMIT)}). Check that the column counts tasks."
        )
    return np.where(limits == 0, math.nan, np.minimum(limits, MOST_TASKS_PER_WORKER))


def _rates(rows: RowAudit, needed: Bools) -> Floats:
    """Shares or percentages. A bare number from 1 to 10 is neither, since it may be a mark."""
    cells = cells_of(rows, Role.ACCEPTANCE)
    values = np.array(list(map(bare_percentage, cells)))
    marked = np.array(["%" in cell for cell in cells], bool)
    is_percentage = marked | (values > _HIGHEST_MARK)
    if (is_percentage & ~marked).any():
        rows.assumed.append(("Rates", f"in per cent where they are above {_HIGHEST_MARK}"))
    rates = np.where(is_percentage, values / 100, values)
    return _sound(
        rows, Role.ACCEPTANCE, rates, 1, needed, "acceptance is not a share like 0.8 or a percentage like 80%"
    )


def _rewards(rows: RowAudit, needed: Bools, warnings: list[Notice]) -> Floats:
    sums = Sums.of([cell * kept for cell, kept in zip(cells_of(rows, Role.REWARD), rows.kept.tolist(), strict=True)])
    if sums.guessed:
        warnings.append(
            f"A reward in {rows.name} ({rows.example(sums.guessed[0], Role.REWARD)}) was read as "
            f"{sums.values[sums.guessed[0]]:.0f}. If its mark is a decimal one, write two decimals."
        )
    if len(sums.signs) > 1:
        warnings.append(
            f"The rewards in {rows.name} are in {listed(sums.signs)}, and nothing is converted. "
            "Write them all in the budget's currency."
        )
    fault = f"reward is not a plain sum from 0 to {MOST_MONEY:,}"
    return _sound(rows, Role.REWARD, np.array(sums.values), MOST_MONEY, needed, fault)

"""What became of every task."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from hytasker_core.model.decisions import Dispatch, Forecast
from hytasker_core.model.tasks import Tasks


class Status(StrEnum):
    OPPORTUNISTIC = "opportunistic"
    PARTICIPATORY = "participatory"
    UNDONE = "undone"


class Reason(StrEnum):
    """Why nobody was sent to a task that no recruit passed, from the furthest miss to the nearest."""

    NO_DISPATCH = "no-dispatch"
    OUT_OF_REACH = "out-of-reach"
    NO_WAY = "no-way"
    WORKERS_FULL = "workers-full"
    NO_TIME = "no-time"
    NO_MONEY = "no-money"
    NOT_SENT = "not-sent"
    # Only routes under own rules have these.
    NOBODY_FREE = "nobody-free"
    TOO_FAR = "too-far"
    NOT_EXTENDED = "not-extended"
    NO_WORTH = "no-worth"

    @property
    def text(self) -> str:
        return {
            Reason.NO_DISPATCH: "no recruit passed, and nobody was sent out",
            Reason.OUT_OF_REACH: "no accepting worker's region holds it",
            Reason.NO_WAY: "no way leads there",
            Reason.WORKERS_FULL: "the workers who could reach it were full",
            Reason.NO_TIME: "nobody could do it in time",
            Reason.NO_MONEY: "the money ran out",
            Reason.NOT_SENT: "a worker is free for it, but has not been sent",
            Reason.NOBODY_FREE: "nobody is left to send",
            Reason.TOO_FAR: "it would take everyone past their longest distance",
            Reason.NOT_EXTENDED: "a route that is already given out has room for it",
            Reason.NO_WORTH: "its worth is 0",
        }[self]


@dataclass(frozen=True)
class TaskResult:
    status: Status
    worker: str | None = None
    second: int | None = None
    """When it was done, in seconds since midnight."""
    reason: Reason | None = None


def worth_done(tasks: Tasks, results: Sequence[TaskResult]) -> float:
    return round(float(tasks.worth[[result.status is not Status.UNDONE for result in results]].sum()), 6)


@dataclass(frozen=True, eq=False)
class Outcome:
    method: str
    recruits: tuple[int, ...]
    recruiting_cents: int
    dispatch: Dispatch
    tasks: tuple[TaskResult, ...]
    offline_seconds: float
    online_seconds: float
    forecast: Forecast | None = None

    def count(self, status: Status) -> int:
        return sum(task.status is status for task in self.tasks)

    @property
    def completed(self) -> int:
        return len(self.tasks) - self.count(Status.UNDONE)

    def worth(self, tasks: Tasks) -> float:
        return worth_done(tasks, self.tasks)

    @property
    def spent_cents(self) -> int:
        return self.recruiting_cents + self.dispatch.pay_cents

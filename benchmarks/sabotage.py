"""Break a copy of the engine in plausible ways, and check that the tests notice each."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.common import print_table

ROOT = Path(__file__).resolve().parents[1]
TESTS = [
    f"tests/{folder}"
    for folder in (
        "campaign",
        "recruiting",
        "dispatch",
        "play",
        "own_methods",
        "experiments",
        "planning",
        "sheets",
        "streets",
    )
]
FAULTS = {
    "Entropy has the wrong sign": ("recruiting/weights.py", "-share * np.log", "share * np.log"),
    "The last second of sensing counts": ("city/dataset.py", "seconds_of(end))", "seconds_of(end) + 1)"),
    "A call at dispatch time counts as before it": ("play/day.py", "calls < seconds_of", "calls <= seconds_of"),
    "History includes the test day": ("campaign/calendar.py", "if other < day", "if other <= day"),
    "Dispatch sees the whole day": ("play/day.py", "seconds_of(campaign.settings.dispatch_time)", "86_400"),
    "Task limits are dropped": ("dispatch/geometry.py", "participatory.task_limit, MOST", "participatory.task_limit + 8, MOST"),
    "A region's border is outside it": ("campaign/campaign.py", "lon <= east", "lon < east"),
    "Pay is rounded down": ("campaign/tariff.py", "-(-int(length_cm) *", "(int(length_cm) *"),
    "Longitude is not scaled": ("city/travel.py", "self.places.lon * self.places.lon_scale", "self.places.lon"),
    "A leg is measured by its way back": ("city/travel.py", "places[:-1], places[1:]", "places[1:], places[:-1]"),
    "Those who decline are sent": ("play/day.py", "  scenario.day.accepts,\n", "  scenario.day.accepts | True,\n"),
    "One recruit too many is hired": ("recruiting/greedy.py", "rewards <= money", "money >= 0"),
    "The larger snapshot wins ties": ("recruiting/snapshot_choice.py", "[estimates(days, progress).argmax()]", "[::-1][estimates(days, progress)[::-1].argmax()]"),
    "A simulated day is reused with too little money": ("dispatch/auction.py", "last_spent > money[index]", "last_spent == _NO_OFFER"),
    "The forecast keeps the held-out day": ("recruiting/forecast.py", "history.without(day)", "history"),
    "One-way streets run both ways": ("loading/streets/access.py", 'oneway in ("yes", "true", "1")', "False"),
    "Turn restrictions are dropped": ("city/streets/network.py", "self.roads.turn_rules)", "())"),
    "A tower is joined across water": ("city/streets/joining.py", "> _DITCH_METRES", "< 0"),
    "The sea lies left of the coastline": ("loading/streets/shores.py", "on_right > _AGREED", "on_left > _AGREED"),
    "The way to the end is forgotten": ("campaign/campaign.py", "int(end != NOWHERE)", "0"),
    "A task's hours bind no detour": ("dispatch/own_rules/detours.py", "if campaign.tasks.has_hours:", "if False:"),
    "Long routes ignore the budget": ("dispatch/own_rules/problem.py", "pay_of(routes) <= self.job.money_cents", "True"),
    "Part of a route is paid in full": ("planning/fieldwork/assignment.py", "min(route.length_cm, longest_cm)", "longest_cm"),
    "A second dispatch forgets the first one's pay": ("planning/fieldwork/rounds.py", "day.money_left_cents", "day.plan.reserve_cents"),
    "A late claim ignores the budget": ("planning/fieldwork/credit.py", "if everything.pay_cents <= most_cents:", "if True:"),
    "A late claim is paid beside the next worker": ("planning/fieldwork/credit.py", ".difference(tasks_on(routes.values()))", ""),
    "A track overrules a sheet": ("planning/reports.py", "in (Answer.YES, Answer.NO)", "is Answer.YES"),
    "Planning again has the whole budget": ("planning/replanning/remainder.py", "budget=budget_cents / 100, ", ""),
    "The gain is over the worse pure method": ("experiments/gain.py", "max(PURE_METHODS,", "min(PURE_METHODS,"),
    "A paused sweep pools uneven points": ("experiments/sweep.py", "if len(points) == len(self.variations)", "if points"),
    "A task with a fee is called free": ("sheets/causes.py", "if campaign.tariff.cents_per_task:", "if False:"),
    "A user's method may overspend": ("own_methods/rules.py", "if pay_of(routes) > job.money_cents:", "if False:"),
    "A user's method may send to a task that is done": ("own_methods/rules.py", " or not job.open_tasks[self._tasks[name]]", ""),
    "A briefing shares its tables with the engine": ("own_methods/tables.py", "copy=True)\n\n\ndef by_task", "copy=False)\n\n\ndef by_task"),
}  # fmt: skip


def first_failure(copy: Path) -> str:
    command = [sys.executable, "-m", "pytest", "-xq", "-p", "no:cacheprovider", *TESTS]
    report = subprocess.run(
        command, cwd=copy, env={**os.environ, "PYTHONPATH": str(copy)}, capture_output=True, text=True
    )
    return "".join(re.findall(r"^(?:FAILED|ERROR) \S+::(\w+)", report.stdout, re.MULTILINE))


def main() -> None:
    for name, right, _ in FAULTS.values():
        if (ROOT / "hytasker_core" / name).read_text(encoding="utf-8").count(right) != 1:
            sys.exit(f"{name} no longer holds {right!r} once. Update the fault.")
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(ROOT, Path(scratch) / "copy", ignore=shutil.ignore_patterns(".*", "__pycache__"))
        if failure := first_failure(copy):
            sys.exit(f"{failure} fails with nothing broken.")
        for fault, (name, right, wrong) in FAULTS.items():
            path = copy / "hytasker_core" / name
            source = path.read_text(encoding="utf-8")
            path.write_text(source.replace(right, wrong), encoding="utf-8")
            rows.append({"Fault": fault, "First test to fail": first_failure(copy)})
            path.write_text(source, encoding="utf-8")
    print_table("Faults", rows)
    sys.exit(not all(row["First test to fail"] for row in rows))


if __name__ == "__main__":
    main()

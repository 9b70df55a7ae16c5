"""Random visits to the Data page, beside a small model of what should be in use after each step."""

import gzip
import random
from dataclasses import dataclass, field, replace

import pytest

from hytasker_core.services.streets import USUAL_RECIPE
from pages.parts.data import file_rows, overview
from tests.support.app_runs import reload, session_of, unfolded
from tests.support.file_list import click, data_page, give, lines, plain, press_beside, rename, run, title
from tests.support.made_up_calls import CALLS, call_text, calls_in, tower_text
from tests.support.shared_files import usually_first
from tests.support.towns import Town

STEPS = 45
FORD = Town(48, 11).blocks(0, 0, 600, 600, 200)
WICK = Town(52, 21)
SPOTS = [(0, 0), (200, 400), (600, 200), (400, 600)]
TOWERS = {
    "ford_towers.csv": {f"FT{n}": FORD.degrees(spot) for n, spot in enumerate(SPOTS, 1)},
    "wick_towers.csv": {f"WT{n}": WICK.degrees(spot) for n, spot in enumerate(SPOTS, 1)},
}
CALL_FILES = {
    "march.csv": [(user, time, f"F{tower}") for user, time, tower in CALLS],
    "april.csv": [(user, time.replace(month=4), f"F{tower}") for user, time, tower in CALLS[:30]],
    "wick.csv": [(f"w{user}", time, f"W{tower}") for user, time, tower in CALLS[:35]],
}
CONTENTS = {
    **{name: call_text(calls=calls) for name, calls in CALL_FILES.items()},
    **{name: tower_text(towers=towers) for name, towers in TOWERS.items()},
    "Ford.osm": FORD.xml(),
    "letter.pdf": "%PDF-1.7",
    "cut.csv.gz": gzip.compress(call_text().encode())[:-40],
    "colours.csv": "name,colour\nFT1,red\nFT2,blue\n",
    "notes.txt": "Remember the milk",
    "cut.osm": FORD.xml()[:900],
}
GIFTS = {
    "calls": [["march.csv"], ["april.csv"], ["wick.csv"], ["march.csv", "april.csv"], ["letter.pdf"], ["cut.csv.gz"]],
    "towers": [["ford_towers.csv"], ["ford_towers.csv"], ["wick_towers.csv"], ["colours.csv"]],
    "streets": [["Ford.osm"], ["Ford.osm"], ["notes.txt"], ["cut.osm"]],
}


def placed_calls(call_files, tower_file):
    """The calls that some files give together, with their positions. There are none if any file is unsound."""
    if tower_file not in TOWERS or not set(call_files) <= set(CALL_FILES):
        return []
    towers = TOWERS[tower_file]
    calls = [call for name in call_files for call in CALL_FILES[name] if call[2] in towers]
    return sorted((user, time, *(round(degrees, 4) for degrees in towers[tower])) for user, time, tower in calls)


@dataclass
class Model:
    """The visitor's files by name. They want `calls` and `towers`, and the last that could be read are in use."""

    calls: list = field(default_factory=list)
    towers: str | None = None
    used_calls: list = field(default_factory=list)
    used_towers: str | None = None
    offer: list = field(default_factory=list)
    streets: list = field(default_factory=list)
    name: str = ""
    name_of_people: str = ""
    first_day: object = None
    named_for: tuple = ((), None)

    @property
    def has_streets(self):
        return "Ford.osm" in self.streets and self.used_towers != "wick_towers.csv"

    @property
    def listed(self):
        return {*self.calls, self.towers, *self.used_calls, self.used_towers, *self.offer, *self.streets} - {None}

    @property
    def in_use(self):
        names = {name for name in self.used_calls if self.kept_calls([name])} | {self.used_towers}
        return (names | {"Ford.osm"} if self.has_streets else names) - {None}

    def kept_calls(self, call_files):
        calls = placed_calls(call_files, self.used_towers)
        return [call for call in calls if not self.first_day or call[1].date() >= self.first_day]

    def give(self, role, names, in_place_of=None):
        if role == "towers":
            self.towers = names[0]
        elif role == "streets":
            self.streets = [name for name in self.streets if name == "Ford.osm" and name not in names] + names
        elif in_place_of:
            among = self.calls if in_place_of in self.calls else self.used_calls
            self.calls = [name for name in among if name != in_place_of] + names
        else:
            self.offer = []
            if self.towers != "colours.csv":  # Towers that are refused hide any fault of the calls.
                self.drop_new_calls(set(self.unsound_calls[:1]) - set(names))
            if not set(names) <= set(self.calls):
                self.propose(names)

    @property
    def unsound_calls(self):
        return [name for name in self.calls if name not in CALL_FILES]

    def propose(self, names):
        self.offer = names
        if set(self.calls) <= set(names):
            self.answer(adds=False)

    def answer(self, adds):
        self.calls = list(dict.fromkeys(self.calls * adds + self.offer))
        self.offer = []

    def drop_new_calls(self, names):
        self.calls = [name for name in self.calls if name not in names]
        if names and set(self.calls) <= set(self.used_calls):
            self.calls = list(self.used_calls)

    def remove(self, name):
        if name in self.streets:
            self.streets.remove(name)
            self.name_of_people *= name != "Ford.osm"
        if name == self.used_towers:
            self.used_towers = None
        if name == self.towers:
            self.towers = self.used_towers
        self.used_calls = [other for other in self.used_calls if other != name]
        self.drop_new_calls({name} & set(self.calls))
        offer = [other for other in self.offer if other != name]
        self.offer = []
        if not set(offer) <= {*self.calls, *self.used_calls}:
            self.propose(offer)

    def settle(self):
        """Use what is wanted, if it can be read. The name and area stay with some of the same calls in one town."""
        self.calls = list(dict.fromkeys(self.calls))
        if placed_calls(self.calls, self.towers):
            self.used_calls = list(self.calls)
            self.used_towers = self.towers
        elif not placed_calls(self.used_calls, self.used_towers):
            self.used_calls = []
            self.used_towers = None
        earlier_calls, earlier_towers = self.named_for
        if self.used_calls or not set(self.calls) & set(earlier_calls):
            if self.used_towers != earlier_towers or not set(self.used_calls) & set(earlier_calls):
                self.name = ""
                self.first_day = None
            self.named_for = (self.used_calls, self.used_towers)
        if self.used_calls and len({call[1].date() for call in self.kept_calls(self.used_calls)}) < 2:
            self.first_day = None


def take_step(app, model, draw):
    """Do one random thing on the page and in the model. Give the app, and words for what was done."""
    has_own_data = bool(model.in_use)
    steps = ["calls"] * 4 + ["towers"] * 3 + ["streets"] * 2 + ["other page", "reload"]
    steps += ["remove", "remove", "replace"] * bool(model.listed) + ["answer"] * 8 * bool(model.offer)
    steps += ["rename"] * 3 * has_own_data + ["area"] * 3 * bool(model.used_calls)
    step = draw.choice(steps)
    if step in GIFTS:
        names = draw.choice(GIFTS[step])
        model.give(step, names)
        return give(app, step, {name: CONTENTS[name] for name in names}), f"give {names}"
    if step in ("remove", "replace"):
        role, name, _ = draw.choice(lines(app))
        if step == "remove" or model.offer:
            model.remove(name)
            return press_beside(app, name, "Remove"), f"remove {name}"
        names = draw.choice(GIFTS[role])
        model.give(role, names, in_place_of=name)
        press_beside(app, name, "Replace")
        return give(app, role, {name: CONTENTS[name] for name in names}), f"replace {name} by {names}"
    if step == "answer":
        answer = draw.choice(["Add", "Replace"])
        model.answer(adds=answer == "Add")
        return click(app, answer), answer
    if step == "rename":
        name = f"Town {draw.randrange(1000)}"
        setattr(model, "name" if model.used_calls else "name_of_people", name)
        return rename(app, name), step
    if step == "area":
        model.first_day = sorted({call[1].date() for call in placed_calls(model.used_calls, model.used_towers)})[1]
        run(unfolded(app, "data.area")).selectbox(key="data.area.from_day").set_value(model.first_day)
        return run(unfolded(app, "data.area")), step
    if step == "reload":
        return reload(app, "data"), step
    return visit_compare(app, model), step


def visit_compare(app, model):
    """See that the sidebar agrees, switch to the other sample if it offers that, and come back."""
    shown_title = title(app)
    run(app.switch_page("pages/compare.py"))
    assert plain(app.sidebar.get("page_link")[0].proto.label) == f"Data: **{shown_title}**"
    warnings = " ".join(plain(warning.value) for warning in app.sidebar.warning)
    idle = model.listed - model.in_use
    named = {name for name in CONTENTS if name in warnings}
    assert named <= idle
    assert len(named) == min(len(idle), 2)
    for button in app.sidebar.button:
        if button.label.startswith("Show the"):
            run(button.click())
    return run(app.switch_page("pages/data.py"))


def check(app, model):
    """What the page lists, what it calls in use and the dataset itself are all as the model has them."""
    data = session_of(app).data
    assert sorted(name for _, name, _ in lines(app)) == sorted(model.listed)
    assert {name for _, name, state in lines(app) if state.startswith("In use")} == model.in_use
    assert any(button.label == "Add" for button in app.button) == bool(model.offer)
    assert len(app.error) >= any(state == "Refused" for *_, state in lines(app))
    assert title(app) == data.dataset.title
    assert (data.uploaded is not None) == bool(model.in_use)
    if data.uploaded:
        assert (data.uploaded.streets is not None) == model.has_streets
    if model.used_calls:
        assert calls_in(data.dataset) == model.kept_calls(model.used_calls)
        assert title(app) in ([model.name] if model.name else [name[:-4] for name in model.used_calls])
    elif model.has_streets:
        assert title(app) == f"{model.name_of_people or 'Ford'} (made-up people)"


@pytest.mark.parametrize("seed", usually_first(list(range(20))))
def test_what_the_page_says_is_loaded_is_always_what_is_in_use(seed, monkeypatch):
    for drawing in ("show_map", "show_charts"):  # They take most of a run's time.
        monkeypatch.setattr(overview, drawing, lambda *arguments, **options: None)
    monkeypatch.setattr(file_rows, "_MOST_LINES", len(CONTENTS))  # So that every file keeps a line of its own.
    draw = random.Random(seed)
    app = data_page()
    session_of(app).data.last_recipe = replace(USUAL_RECIPE, people=10, days=2)
    model = Model()
    for _ in range(STEPS):
        app, words = take_step(app, model, draw)
        print(words)  # Pytest shows the steps if the test fails.
        model.settle()
        check(app, model)

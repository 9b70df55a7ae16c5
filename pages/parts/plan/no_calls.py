"""The inputs of a plan with no calls: two lists, a street file if there is one, and a few settings."""

from dataclasses import replace

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import STREET_FILE_MB
from hytasker_core.base.progress import Progress
from hytasker_core.base.source import Source
from hytasker_core.base.text import as_markdown, counted
from hytasker_core.geo.travel import Mode
from hytasker_core.ingest.load import without_calls
from hytasker_core.model.dataset import NO_CALLS, Dataset
from hytasker_core.model.settings import DEFAULTS, UNPAID, Settings
from hytasker_core.model.user_lists import UserLists
from hytasker_core.planning.example import example_lists
from hytasker_core.reports.user_lists import lists_template
from hytasker_core.scenario.roster_settings import settings_without_calls
from hytasker_core.simulation.comparison import Trial
from hytasker_core.synthetic.samples import Sample, bundled
from pages.parts import privacy, say, sidebar, visit
from pages.parts.plan import own_lists, picker
from pages.parts.widgets import folded, sheet_downloads, showing

_TASKS_HINT = "A row for each place: lat and lon, or a map link. Optional: name, worth, minutes, from and until."
_ROSTER_HINT = (
    "A row for each person. Optional: start_lat and start_lon, an end or returns, max_km, from and until, travel, and "
    "task_limit. With the kind opportunistic, their start and end are a daily way to sense along."
)
_STREETS_HINT = "An OpenStreetMap file, .osm.pbf or .osm. Without one, the town from the Data page serves if it fits."
_PAY = {"budget": "Budget", "reward_per_km": "Pay per km", "task_fee": "Pay per task"}
_MORE = ("recruit_reward", "currency", "speed_kmh", "near_metres", "seed")


def is_example() -> bool:
    user_lists = visit.lists().user_lists
    return not (user_lists.tasks or user_lists.roster)


def lacking() -> str:
    """What to do next, while only one list is there."""
    user_lists = visit.lists().user_lists
    if bool(user_lists.tasks) == bool(user_lists.roster):
        return ""
    if user_lists.tasks:
        return f"{counted(len(user_lists.tasks), 'task is', 'tasks are')} in. Now add the volunteers."
    volunteers = counted(len(user_lists.roster), "volunteer is", "volunteers are")
    return f"{volunteers} in. Now add the tasks, or pick them on the map."


def trial(dataset: Dataset) -> Trial:
    if is_example():
        town = replace(NO_CALLS, streets=bundled(Sample.TOWN).streets)
        return Trial(town, _settings(), _own(), visit.shared_results)
    return Trial(dataset, _settings(), _own(), visit.current().results)


def _own() -> UserLists:
    return visit.shared_results.get("example lists", example_lists) if is_example() else visit.lists().user_lists


def _settings() -> Settings:
    lists = visit.current().lists_only
    return settings_without_calls(_own(), lists.stated | (UNPAID if lists.is_unpaid else {}))


def streets(progress: Progress) -> Dataset:
    """The visitor's street file, read again only if their places have left it, or else the town of the other pages."""
    lists, town = visit.current().lists_only, visit.dataset().streets
    places = lists.user_lists.places
    if lists.street_file is None:
        return replace(NO_CALLS, streets=town if town and town.covers(places) else None)
    if lists.read is None or not (lists.read[0] is places or ((read := lists.read[1].streets) and read.covers(places))):
        try:
            lists.read = places, without_calls(lists.street_file, places, progress), ""
        except HyTaskerError as error:
            lists.read = places, NO_CALLS, str(error)
    return lists.read[1]


def settings_box() -> None:
    lists = visit.current().lists_only
    try:
        usual = _settings()
    except HyTaskerError:  # The page itself says what is wrong.
        usual = DEFAULTS
    store = sidebar.Store("lists", vars(usual) | lists.stated, lists.stated.update)
    with st.sidebar:
        kept = showing("lists.unpaid", lists.is_unpaid, lambda on: setattr(lists, "is_unpaid", on))
        st.toggle("Volunteers are unpaid", help="Then only their distances and hours are limits.", **kept)
        for name, label in () if lists.is_unpaid else _PAY.items():
            sidebar.setting_input(name, store, label)
        sidebar.mode_choice(store)
        with st.container(horizontal=True, wrap=False):
            sidebar.setting_input("day_start", store, "From")
            sidebar.setting_input("day_end", store, "Until")
        for name in ("minutes_per_task", "share_evenly", "pass_chance"):
            sidebar.setting_input(name, store)


def more_settings() -> None:
    lists = visit.current().lists_only
    store = sidebar.Store("lists", vars(DEFAULTS) | lists.stated, lists.stated.update)
    if panel := folded("More", "lists.more", st.sidebar):
        with panel:
            for name in _MORE:
                sidebar.setting_input(name, store)
            _distance_choice(store)
            st.button("Reset the settings", on_click=lists.stated.clear)


def _distance_choice(store: sidebar.Store) -> None:
    kept = showing(
        "lists.straight",
        store.values["distance"] == "straight",
        lambda on: store.change({"distance": "straight" if on else None}),
    )
    st.toggle("Measure in a straight line", help="In place of the streets, or without streets the grid.", **kept)


def upload_boxes(dataset: Dataset) -> None:
    lists = visit.current().lists_only
    if is_example():
        st.markdown("**This is an example, in a made-up town.** For your own, you need two spreadsheets.")
    for name, label, hint in (
        ("tasks", "**Tasks**: your places", _TASKS_HINT),
        ("roster", "**Volunteers**", _ROSTER_HINT),
    ):
        own_lists.upload_box(name, label, hint)
        own_lists.in_use(name)
        own_lists.reading(name, in_full=False)
    key = f"lists.streets.{lists.street_turn}"
    label = "**Streets**, if you have them"
    st.file_uploader(
        label, key=key, help=_STREETS_HINT, on_change=_take_streets, args=(key,), max_upload_size=STREET_FILE_MB.most
    )
    with st.container():
        if lists.street_file and lists.read and lists.read[2]:
            say.error(f"{lists.read[2]} Until then, the plan does without streets.")
        if lists.street_file:
            st.button(
                as_markdown(f"Street file: {lists.street_file.name}"),
                help="Remove it",
                on_click=_use_streets,
                args=(None,),
                type="tertiary",
                icon=":material/close:",
            )
        elif not dataset.streets and lists.had_streets:
            say.warning("This campaign was planned on streets. Give its street file again, or the routes ignore them.")
        elif not dataset.streets:
            st.caption(
                "With no streets, distances are rough and hand-outs have a bare map. The Data page can fetch a town."
            )
    with st.container(horizontal=True):
        sheet_downloads("Task template", "tasks", lambda: lists_template()[0])
        sheet_downloads("Roster template", "roster", lambda: lists_template()[1])


def _take_streets(key: str) -> None:
    if file := st.session_state[key]:
        _use_streets(Source.from_bytes(file.name, file.getvalue(), STREET_FILE_MB))
        privacy.release_upload(file)
        visit.current().lists_only.street_turn += 1


def _use_streets(source: Source | None) -> None:
    lists = visit.current().lists_only
    lists.street_file, lists.read, lists.frame = source, None, None


def list_folds(dataset: Dataset) -> None:
    lists = visit.current().lists_only
    if panel := folded("Pick tasks on a map, or spread them over an area", "lists.picker"):
        with panel:
            lists.frame = (
                lists.frame
                or lists.user_lists.places
                or (dataset.streets and dataset.streets.places)
                or visit.dataset().towers
            )
            picker.show(dataset, lists.frame, Mode(lists.stated.get("travel", DEFAULTS.travel)), own_lists.use_picked)
    if not is_example() or lists.own_uploads:
        with st.expander(
            "Your lists, and how they were read", expanded=any(one.fault for one in lists.own_uploads.values())
        ):
            for name in ("tasks", "roster"):
                own_lists.list_in_use(name)
                if (upload := lists.own_uploads.get(name)) and upload.report and not upload.report.warnings:
                    say.import_report(upload.report)
                own_lists.column_choices(name)

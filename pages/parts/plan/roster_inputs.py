"""The files of a plan with no calls: a task list, a roster of volunteers, and a street file if there is one.

Here a `dataset` has no calls, and only supplies the streets, if any.
"""

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from hytasker_core.base.text import as_markdown, counted
from hytasker_core.figures.scenes.plan import listed_tasks_scene
from hytasker_core.geo.places import Places
from hytasker_core.geo.travel import Mode
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import DEFAULTS
from hytasker_core.reports.user_lists import lists_template
from hytasker_core.services.lists import NO_FILE_CHOICES
from pages.parts import messages, streets
from pages.parts.maps import show_map
from pages.parts.plan import list_inputs, picker
from pages.parts.widgets import lazy_expander, self_emptying_uploader, source_of
from pages.state.lists import LIST_NAMES, ListName, Lists
from pages.state.plan import RosterInputs

_TASKS_HINT = "A row for each place: lat and lon, or a map link. Optional: name, worth, minutes, from and until."
_ROSTER_HINT = (
    "A row for each person. Optional: start_lat and start_lon, an end or returns, max_km, from and until, travel, and "
    "task_limit. With the kind opportunistic, their start and end are a daily way to sense along."
)
_STREETS_HINT = "An OpenStreetMap file, .osm.pbf or .osm. Without one, the town from the Data page serves if it fits."


def missing_list_prompt(lists: Lists) -> str:
    """What to do next while only one of the two lists is there. Otherwise an empty string."""
    task_count = lists.count("tasks")
    volunteer_count = lists.count("roster")
    if task_count and not volunteer_count:
        return f"{counted(task_count, 'task is', 'tasks are')} in. Now add the volunteers."
    if volunteer_count and not task_count:
        volunteers = counted(volunteer_count, "volunteer is", "volunteers are")
        return f"{volunteers} in. Now add the tasks, or pick them on the map."
    return ""


def show_upload_boxes(inputs: RosterInputs, dataset: Dataset) -> None:
    """Draw the boxes for the three files, each with what came of it, and the templates of the lists."""
    if inputs.is_example:
        st.markdown("**This is an example, in a made-up town.** For your own, you need two spreadsheets.")
    _show_list_box(inputs, "tasks", "**Tasks**: your places", _TASKS_HINT)
    _show_list_box(inputs, "roster", "**Volunteers**", _ROSTER_HINT)
    streets.show_upload_box("**Streets**, if you have them", "lists.streets", _STREETS_HINT, inputs.use_street_file)
    with st.container():
        _show_street_status(inputs, dataset)
    with st.container(horizontal=True):
        list_inputs.show_template_buttons("tasks", lambda: lists_template()[0])
        list_inputs.show_template_buttons("roster", lambda: lists_template()[1])


def show_picker(inputs: RosterInputs, dataset: Dataset, fallback_frame: Places) -> None:
    """Draw an expander with the map for picking tasks. With no places or streets, it opens on `fallback_frame`."""
    expander = lazy_expander("Pick tasks on a map, or spread them over an area", "lists.picker")
    if not expander:
        return
    if not inputs.picker_frame:  # It is then kept, so that the map does not jump with each task that is added.
        inputs.picker_frame = _best_frame(inputs.lists, dataset, fallback_frame)
    mode = Mode(inputs.stated_settings.get("travel", DEFAULTS.travel))
    with expander:
        picker.show(inputs.lists, dataset, inputs.picker_frame, mode)


def show_lists(inputs: RosterInputs) -> None:
    """Draw an expander with the visitor's lists and their corrections. It opens if a file was refused."""
    lists = inputs.lists
    if inputs.is_example and not lists.uploads:
        return
    has_refused_file = any(upload.error for upload in lists.uploads.values())
    with st.expander("Your lists, and how they were read", expanded=has_refused_file):
        for name in LIST_NAMES:
            list_inputs.show_entries(lists, name)
            upload = lists.uploads.get(name)
            if upload and upload.report and not upload.report.notices:  # With warnings, it is by the upload box.
                messages.import_report(upload.report)
            list_inputs.show_corrections(lists, name, inputs.read_list)


def show_tasks_map(lists: Lists, dataset: Dataset, fallback_frame: Places) -> None:
    """Draw the tasks while there is no plan yet. If the lists have no places, the map shows `fallback_frame`."""
    user_lists = lists.user_lists
    scene = listed_tasks_scene(dataset, user_lists.tasks, user_lists.places or fallback_frame)
    show_map(scene, "plan.tasks", height=470)


def _show_list_box(inputs: RosterInputs, name: ListName, label: str, hint: str) -> None:
    def read_upload(file: UploadedFile) -> None:
        inputs.read_list(name, source_of(file), NO_FILE_CHOICES)

    self_emptying_uploader(label, f"own.{name}", read_upload, max_upload_size=list_inputs.MAX_LIST_MB, help=hint)
    list_inputs.show_remove_button(inputs.lists, name)
    list_inputs.show_reading(inputs.lists, name, only_problems=True)


def _show_street_status(inputs: RosterInputs, dataset: Dataset) -> None:
    if inputs.street_file:
        if inputs.street_reading and inputs.street_reading.error:
            messages.error(f"{inputs.street_reading.error} Until then, the plan does without streets.")
        st.button(
            as_markdown(f"Street file: {inputs.street_file.name}"),
            help="Remove it",
            on_click=inputs.use_street_file,
            args=(None,),
            type="tertiary",
            icon=":material/close:",
        )
    elif not dataset.streets and inputs.was_planned_on_streets:
        messages.warning("This campaign was planned on streets. Give its street file again, or the routes ignore them.")
    elif not dataset.streets:
        st.caption(
            "With no streets, distances are rough and hand-outs have a bare map. The Data page can fetch a town."
        )


def _best_frame(lists: Lists, dataset: Dataset, fallback_frame: Places) -> Places:
    """The places for a map to open on: those of the lists, or else of the streets, or else the fallback."""
    if lists.user_lists.places:
        return lists.user_lists.places
    if dataset.streets and dataset.streets.places:
        return dataset.streets.places
    return fallback_frame

"""The words that differ between the two modes of planning.

A campaign is planned either from calls, which are phone records at cell towers, or from a roster of volunteers alone.
A campaign from a roster has no towers. A recruit is paid a flat reward to do the tasks that they pass anyway.
"""

from dataclasses import dataclass

from hytasker_core.model.campaign import Campaign


@dataclass(frozen=True)
class ModeWording:
    """What sentences and sheets say in one mode. An empty string means that nothing is said."""

    unserved_title: str
    """The heading over the tasks that a plan cannot get done."""
    unserved_label: str
    """The label for those tasks in a table's row."""
    passed_noun: str
    """The noun for what a recruit has a chance of passing: "tower" or "task"."""
    done_unsent_suffix: str
    """Follows "3 of 9 tasks done" while no task on a route is reported as done."""
    count_note: str
    """The note under a map that explains its symbols and their numbers."""
    free_task_note: str
    """Why some tasks cost nothing, where there is no fee per task."""
    made_up_warning: str
    """How far results from made-up people can be trusted, for where no range of money is worked out."""
    has_tower_column: bool
    """Whether sheets give the tower of each task and stop."""
    always_names_grid: bool
    """Whether a caption says that distances are on the grid, even if its map shows no streets."""


FROM_CALLS = ModeWording(
    unserved_title="Tasks that nobody can reach",
    unserved_label="Unreachable tasks",
    passed_noun="tower",
    done_unsent_suffix=" in passing",
    count_note="A task is a reading at a cell tower. A number counts several.",
    free_task_note="With no fee per task, a worker who is already at a task does it for nothing.",
    made_up_warning=(
        "Made-up people are a rough guide: real ones can cost several times as much, if they are more crowded."
    ),
    has_tower_column=True,
    always_names_grid=False,
)
FROM_ROSTER = ModeWording(
    unserved_title="Tasks that are left out",
    unserved_label="Tasks left out",
    passed_noun="task",
    done_unsent_suffix="",
    count_note="",
    free_task_note="",
    made_up_warning="",
    has_tower_column=False,
    always_names_grid=True,
)


def wording_for(campaign: Campaign) -> ModeWording:
    """Choose the wording of the campaign's mode."""
    if campaign.has_calls:
        return FROM_CALLS
    return FROM_ROSTER

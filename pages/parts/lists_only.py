"""What a visitor has given for a plan with no calls. It stays apart from the data of the other pages."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from hytasker_core.base.source import Source
from hytasker_core.geo.places import Places
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.user_lists import NO_LISTS, UserLists
from pages.parts.uploads import ListUpload


@dataclass
class ListsOnly:
    user_lists: UserLists = NO_LISTS
    own_files: dict[str, str] = field(default_factory=dict)
    own_uploads: dict[str, ListUpload] = field(default_factory=dict)
    stated: dict[str, Any] = field(default_factory=dict)
    """The settings that the visitor has changed. The others follow the lists."""
    plan_day: date | None = None
    is_unpaid: bool = False
    street_file: Source | None = None
    read: tuple[Places, Dataset, str] | None = None
    """The places that the street file was last read for, what it gave, and its fault if it had one."""
    frame: Places | None = None
    """What the map for picking tasks opens on."""
    had_streets: bool = False
    """Whether the lists come from a campaign that was planned on streets."""
    list_turn: int = 0
    street_turn: int = 0

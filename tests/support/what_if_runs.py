"""A small app in which what-ifs can be kept."""

from hytasker_core.model.user_lists import ListedTask, UserLists
from hytasker_core.storage.view import View
from tests.support.app_runs import app_with, ran
from tests.support.cities import SMALL
from tests.support.planners import ROSTER

KEEP = "Keep as a what-if"
LISTS = UserLists(tuple(map(ListedTask, "ABCD")), ROSTER)


def small_app(**options):
    return ran(app_with(SMALL, View(methods=("par",)), **options))

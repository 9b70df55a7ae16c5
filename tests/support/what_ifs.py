"""What-ifs in a town that can be worked out by hand.

Towers A to F stand in a row, 2 km apart. Pat starts at A, reaches as far as C, and is paid 10 a km. Olga passes D every
day, and costs 10 to recruit. There is a task at each of A, B, C and D.
"""

from hytasker_core import Settings
from hytasker_core.methods.table import METHODS
from hytasker_core.model.user_lists import ListedTask, UserLists
from hytasker_core.simulation.comparison import Trial
from hytasker_core.what_ifs.alternatives import PlayedAlternative
from hytasker_core.what_ifs.setup import Setup, digest_of
from tests.support.planners import DAYS, ROSTER, TOWN


def alternative(name, kind=PlayedAlternative, method="par", tasks="ABCD", **settings):
    lists = UserLists(tuple(map(ListedTask, tasks)), ROSTER)
    setup = Setup(settings=Settings(history_days=len(DAYS), **settings), method=method, lists_digest=digest_of(lists))
    return kind(name, setup, Trial(TOWN, setup.settings, lists), METHODS[method])

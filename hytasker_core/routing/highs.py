"""Create and run HiGHS, the solver for linear and integer programmes."""

import highspy

QUICK_BRANCHING = {"mip_allow_restart": False, "mip_pscost_minreliable": 0}
"""Options for integer programmes that get only a few nodes: no restarts, and no strong branching."""
CHOSEN_ABOVE = 0.5
"""A 0-or-1 variable counts as 1 above this, since the solver's values are only nearly whole."""


def new_solver(**options: object) -> highspy.Highs:
    """An empty, silent solver on one thread, with these further HiGHS options."""
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(option, value)
    return highs


def run_solver(highs: highspy.Highs) -> None:
    """Solve the programme, also in a thread where another program has used HiGHS before."""
    if highs.run() == highspy.HighsStatus.kError:
        # HiGHS keeps one scheduler for each calling thread, and rejects a thread count other than the first one used.
        # A count of 0 accepts the existing scheduler.
        highs.setOptionValue("threads", 0)
        highs.run()

"""How HiGHS is run."""

import highspy

QUICK_BRANCHING = {"mip_allow_restart": False, "mip_pscost_minreliable": 0}


def solver(**options: object) -> highspy.Highs:
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(option, value)
    return highs


def run(highs: highspy.Highs) -> None:
    if highs.run() == highspy.HighsStatus.kError:
        # HiGHS keeps one scheduler for each calling thread, and refuses a size other than that of its first use.
        highs.setOptionValue("threads", 0)
        highs.run()

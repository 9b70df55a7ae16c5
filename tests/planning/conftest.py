import pytest

from tests.support.days import sent_out
from tests.support.walks import commuter, task, walker


@pytest.fixture(scope="session")
def sent():
    """Ana walks east to t1, t2 and t3 and back. Bo walks north to t4. Cy passes t5 on the way to work."""
    tasks = [task(1, name="Mill"), task(2, name="Park"), task(3), task(0, 6), task(-20)]
    roster = [
        walker("a1", returns=True, name="Ana", max_km=6.5),
        walker("b2", (0, 5), name="Bo", max_km=1.5),
        commuter("c3", (-21, 0), (-19, 0), name="Cy"),
    ]
    day = sent_out(tasks, roster, task_fee=1, budget=150)
    assert [sorted(route.tasks) for route in day.routes] == [[0, 1, 2], [3]]
    return day

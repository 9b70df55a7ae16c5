"""Run jobs on all cores, fairly between callers, and stop them when the caller stops listening."""

import os
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import partial
from itertools import islice
from typing import TypeVar

from hytasker_core.base.progress import Progress
from hytasker_core.base.thread_priority import at_low_priority

_Result = TypeVar("_Result")
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
_POLL_SECONDS = 0.2
_NAME = "hytasker-worker"
# Threads are enough, because the compiled searches and HiGHS release the interpreter lock.
_pool = ThreadPoolExecutor(CORES, thread_name_prefix=_NAME)


class _AbandonedError(Exception):
    pass


def parallel_map(jobs: Sequence[Callable[[Progress], _Result]], progress: Progress, doing: str) -> list[_Result]:
    """The results in the order of the jobs. Progress is the mean of what the jobs report."""
    shares = [0.0] * len(jobs)

    def numbered(number: int, check: Progress) -> tuple[int, _Result]:
        def report(share: float, doing: str) -> None:
            shares[number] = share
            check(share, doing)

        return number, jobs[number](report)

    queued = [partial(numbered, number) for number in range(len(jobs))]
    finished = dict(run_in_parallel(queued, lambda *_: progress(sum(shares) / len(shares), doing), doing))
    return [finished[number] for number in range(len(jobs))]


def run_in_turn(
    jobs: Sequence[Callable[[Progress], _Result]], progress: Progress, doing: str
) -> Generator[_Result, None, None]:
    """On the caller's own thread."""
    finished = 0

    @at_low_priority
    def report(share: float, step: str) -> None:
        progress(finished / len(jobs), doing)

    for job in jobs:
        yield job(report)
        finished += 1


def run_in_parallel(
    jobs: Sequence[Callable[[Progress], _Result]], progress: Progress, doing: str
) -> Generator[_Result, None, None]:
    """Each caller queues only as many jobs as there are cores, so that callers take turns."""
    if threading.current_thread().name.startswith(_NAME):  # A job that waited for the pool could wait for itself.
        yield from (job(progress) for job in jobs)
        return
    abandoned = threading.Event()

    @at_low_priority
    def check(share: float, doing: str) -> None:
        if abandoned.is_set():
            raise _AbandonedError

    waiting, finished = iter(jobs), 0
    running: set[Future[_Result]] = set()
    try:
        while running := running | {_pool.submit(job, check) for job in islice(waiting, CORES - len(running))}:
            progress(finished / len(jobs), doing)
            done, running = wait(running, _POLL_SECONDS, FIRST_COMPLETED)
            finished += len(done)
            yield from (future.result() for future in done)
    finally:
        abandoned.set()
        for future in running:
            future.cancel()

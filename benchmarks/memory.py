"""Measure peak memory. A process's peak never falls, so each measurement needs a new process."""

import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def fresh_processes() -> ProcessPoolExecutor:
    """A pool that runs one job at a time, each in a newly started Python."""
    return ProcessPoolExecutor(max_workers=1, mp_context=multiprocessing.get_context("spawn"), max_tasks_per_child=1)


def peak_megabytes() -> float:
    """The most resident memory that this process has had."""
    status = Path("/proc/self/status")
    if status.exists():  # On Linux, getrusage would count the parent's peak too.
        kilobytes = status.read_text().split("VmHWM:")[1].split()[0]
        return int(kilobytes) / 2**10
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    if sys.platform == "darwin":
        return peak / 2**20  # macOS counts in bytes, and other systems in kilobytes.
    return peak / 2**10

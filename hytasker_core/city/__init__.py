"""The plain data that everything reads: places, towers, calls, travel between places, tasks and rosters."""

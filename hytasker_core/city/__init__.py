"""Private. The plain data that everything else reads: towers, calls, tasks and rosters."""

"""Studies built on simulated days: sweeps of settings with their statistics, and teaching examples and a lesson."""

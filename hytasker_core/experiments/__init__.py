"""Studies built on simulated days: sweeps of settings with their statistics, and the examples and lesson to teach."""

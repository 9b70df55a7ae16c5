"""Many days at once, and one day slowly: sweeps with their statistics, and the lesson."""

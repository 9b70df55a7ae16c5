"""Simulate a recorded day: play methods through it, referee and compare them, and bound what any could do."""

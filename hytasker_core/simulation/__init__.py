"""Play a day: run a method, referee it, compare methods, and find the ceiling over them all."""

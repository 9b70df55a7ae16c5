"""The offline phase: whom to recruit, from history alone."""

"""Private. Small tools that know nothing of campaigns."""

"""Places, one flat projection, ways to travel, and streets."""

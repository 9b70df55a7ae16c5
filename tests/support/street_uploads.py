"""A street file and its people, for the pages."""

from tests.support.towns import river_town

TOWN, PEOPLE = river_town()

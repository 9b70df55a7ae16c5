"""Where the app and its two bundled samples lie, in a checkout or in an install."""

from pathlib import Path


def _find_app_folder() -> Path:
    root = Path(__file__).resolve().parents[2]
    installed = root / "hytasker_app"
    if installed.is_dir():
        return installed
    return root


APP_FOLDER = _find_app_folder()
"""The folder that holds app.py, pages/ and data/."""
_DATA_FOLDER = APP_FOLDER / "data"

# The sample that imitates Abidjan: phone towers, and the calls seen at them.
SAMPLE_TOWERS = _DATA_FOLDER / "synthetic_towers.csv"
SAMPLE_CALLS = _DATA_FOLDER / "synthetic_calls.csv"

# The sample of a made-up town, which also has streets.
TOWN_STREETS = _DATA_FOLDER / "made_up_town.osm.pbf"
TOWN_TOWERS = _DATA_FOLDER / "made_up_town_towers.csv"
TOWN_CALLS = _DATA_FOLDER / "made_up_town_calls.csv.gz"

SAMPLE_FILES = (SAMPLE_TOWERS, SAMPLE_CALLS, TOWN_STREETS, TOWN_TOWERS, TOWN_CALLS)

OPENING_RUN = _DATA_FOLDER / "made_up_town_run.json"
"""The comparison of methods that the app opens with. It is stored, so that the first page need not compute it."""
OPENING_SPLITS = _DATA_FOLDER / "made_up_town_splits.csv"
"""The first page's chart: the results of each way to split the budget between the two kinds of worker."""

METHOD_FILES_VARIABLE = "HYTASKER_METHOD_FILES"
"""The environment variable that tells the app which Python files hold custom methods, written by whoever runs it."""

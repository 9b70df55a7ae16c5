"""Where the app and the samples lie, in a checkout or in an install."""

from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]
APP_FOLDER = _ROOT / "hytasker_app" if (_ROOT / "hytasker_app").is_dir() else _ROOT
SAMPLE_TOWERS = APP_FOLDER / "data" / "synthetic_towers.csv"
SAMPLE_CALLS = APP_FOLDER / "data" / "synthetic_calls.csv"
TOWN_STREETS = APP_FOLDER / "data" / "made_up_town.osm.pbf"
TOWN_TOWERS = APP_FOLDER / "data" / "made_up_town_towers.csv"
TOWN_CALLS = APP_FOLDER / "data" / "made_up_town_calls.csv.gz"
OPENING_RUN = APP_FOLDER / "data" / "made_up_town_run.json"
OPENING_SPLITS = APP_FOLDER / "data" / "made_up_town_splits.csv"
SAMPLE_FILES = (SAMPLE_TOWERS, SAMPLE_CALLS, TOWN_STREETS, TOWN_TOWERS, TOWN_CALLS)
METHOD_FILES_VARIABLE = "HYTASKER_METHOD_FILES"
"""Of the environment. It tells the app where its host's own methods lie."""

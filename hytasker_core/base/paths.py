"""Where the app and the sample city lie, in a checkout or in an install."""

from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]
APP_FOLDER = _ROOT / "hytasker_app" if (_ROOT / "hytasker_app").is_dir() else _ROOT
SAMPLE_TOWERS = APP_FOLDER / "data" / "synthetic_towers.csv"
SAMPLE_CALLS = APP_FOLDER / "data" / "synthetic_calls.csv"

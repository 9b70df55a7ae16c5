"""The public interface as it was released."""

import json
from pathlib import Path

RELEASED = json.loads((Path(__file__).parents[1] / "released_interface.json").read_text())

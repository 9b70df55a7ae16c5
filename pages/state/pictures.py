"""How a visitor wants their pictures saved."""

from dataclasses import dataclass


@dataclass
class PictureState:
    """The choices in the menus that save maps and charts."""

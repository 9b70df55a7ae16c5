from pages.parts import engine

engine.wait()

from pages.parts.navigation import navigate  # noqa: E402

navigate()

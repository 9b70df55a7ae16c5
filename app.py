from pages.parts.navigation import navigate

navigate()

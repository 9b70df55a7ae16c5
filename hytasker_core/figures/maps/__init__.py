"""Draw a scene, which says what a map shows: for the screen with Leaflet, and for print with matplotlib."""

"""Draw a scene: for the screen with Leaflet, and for print with matplotlib."""

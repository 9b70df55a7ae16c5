"""Geography: places and areas, one flat projection, distances and ways to travel, streets, and OpenStreetMap."""

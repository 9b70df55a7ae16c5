"""OpenStreetMap: read, write and fetch its files, and turn their ways and tags into streets, scenery and land use."""

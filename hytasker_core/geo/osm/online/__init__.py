"""The only code that uses the internet: it finds a town and fetches its streets from OpenStreetMap's servers."""

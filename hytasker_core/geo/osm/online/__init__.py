"""The only code that uses the internet: a town's place and streets, from OpenStreetMap's services."""

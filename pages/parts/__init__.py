"""What the pages share. Each page's own parts are in the folder of its name."""

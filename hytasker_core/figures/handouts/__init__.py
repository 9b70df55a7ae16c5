"""Hand-outs, which give each worker their tasks for the day: as a web page with a map, and all in one zip file."""

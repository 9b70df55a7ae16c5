"""Hand-outs: what each worker is given for the day, as words, links and files."""

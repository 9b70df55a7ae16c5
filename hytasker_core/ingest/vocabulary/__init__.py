"""What columns are called: the words and patterns by which a column's name suggests what it is for."""

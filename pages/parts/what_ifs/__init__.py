"""What Compare and Plan share for what-ifs: keeping them, bringing them back, and setting them side by side."""

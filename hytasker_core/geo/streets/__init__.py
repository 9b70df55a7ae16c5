"""A town's streets, and the shortest ways over them."""

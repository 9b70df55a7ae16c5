"""A town's streets as a graph, places joined to it, and the shortest ways between those places."""

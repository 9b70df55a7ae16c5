"""Routing, the paper's online phase: which workers are sent to which of the open tasks, and in what order.

`paper` holds the paper's greedy rule. `best` chooses between `exact`, for short routes, and `search`, for all others.
"""

"""The paper's dispatch rule: each worker offers their cheapest set of tasks, and the cheapest offer wins in turn."""

"""The paper's dispatch rule: the cheapest offer wins, again and again."""

"""Patterns for the label of a row that sums up others. Both Python and Arrow can read them."""

AVERAGE = "(?i:average|moyenne|promedio|mittelwert|durchschnitt)"
_TOTAL = f"(grand |sous[- ]|sub[- ]?)?(total[es]?|totaux|totaal|gesamt(summe)?|итого|всего|合计|总计|合計|{AVERAGE})"
_SUM = "(sum|somme|summe|suma|soma)"
"""These are also the names of people and places."""
_START = "(?i)^[-*=#( ]*"
_WORD_END = "([ :=(*.]|$)"
_NO_MORE_WORDS = "( g[eé]n[eé]ral| geral)?[ *.]*([:=(].*)?$"

STARTS_AS_A_TOTAL = _START + _TOTAL + _WORD_END
"""Such as "Total volunteers", but also "Total petrol station"."""
LIKE_A_TOTAL = f"{_START}({_TOTAL}|{_SUM}){_WORD_END}"
"""The same, and also "Sum of hours" and "Sum Ying"."""
ONLY_A_TOTAL = _START + _TOTAL + _NO_MORE_WORDS
"""Such as "Grand total" or "Total: 12"."""
ONLY_A_SUM = _START + _SUM + _NO_MORE_WORDS

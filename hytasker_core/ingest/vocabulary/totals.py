"""Patterns for the label of a row that sums up others. Both Python and Arrow can read them."""

AVERAGE = "(?i:average|moyenne|promedio|mittelwert|durchschnitt)"
_TOTAL_WORDS = "total[est]?|totaux|totaal|(ins)?gesamt(summe|ergebnis)?|razem|celkem|toplam|jumlah|yhteensä"
_TOTAL = f"(grand |sous[- ]|sub[- ]?)?({_TOTAL_WORDS}|итого|всего|合计|总计|合計|합계|{AVERAGE})"
_SUM = "(sum|somme|summe|summa|suma|soma)"
"""These are also the names of people and places."""
_START = "(?i)^[-*=#( ]*"
_WORD_END = "([ :=(*.]|$)"
_NO_MORE_WORDS = "( g[eé]n[eé]ral| geral)?[ *.]*([:=(].*)?$"

WITH_A_TOTAL = f"{_START}({_TOTAL}{_WORD_END}|.* total$)"
"""Such as "Total volunteers" and a pivot table's "North Total", but also "Total petrol station"."""
LIKE_A_TOTAL = f"{WITH_A_TOTAL}|^[-*=#( ]*{_SUM}( of | des? |{_NO_MORE_WORDS})"
"""The same, and also "Sum" and "Sum of hours", but not "Sum Ying"."""
ONLY_A_TOTAL = _START + _TOTAL + _NO_MORE_WORDS
"""Such as "Grand total" or "Total: 12"."""
ONLY_A_SUM = _START + _SUM + _NO_MORE_WORDS

"""Money is counted in whole cents, so that a budget holds exactly."""


def cents(amount: float) -> int:
    """An amount in units of money, such as dollars, as whole cents."""
    return round(amount * 100)


def money_text(amount_cents: float, currency: str) -> str:
    """An amount as text, such as "$1,200", "$7.50" or "1,200 XOF"."""
    digits = f"{amount_cents / 100:,.2f}".removesuffix(".00")
    is_symbol = len(currency) == 1 and not currency.isalpha()
    if is_symbol:
        return currency + digits
    return f"{digits} {currency}".strip()

"""Money is counted in whole cents, so that a budget holds exactly."""


def cents(amount: float) -> int:
    return round(amount * 100)


def money_text(amount_cents: float, currency: str) -> str:
    """Give "$1,200", "$7.50" or "1,200 XOF"."""
    digits = f"{amount_cents / 100:,.2f}".removesuffix(".00")
    return currency + digits if len(currency) == 1 and not currency.isalpha() else f"{digits} {currency}".strip()

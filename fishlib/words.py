"""Numbers as a sentence carries them: with their unit, and the digits that they deserve."""

import math


def _with_unit(text: str, unit: str) -> str:
    return f"{text} {unit}" if unit else text


def _rounded(value: float, place: int) -> str:
    """Write a value rounded at the digit worth ``10**place``."""
    if place < -9:
        return f"{value:.2e}"
    rounded = round(value, -place) + 0.0
    return f"{rounded:,.{max(-place, 0)}f}".replace("-", "−")


def _leading(value: float) -> int:
    return math.floor(math.log10(abs(value))) if value else 0


def number(value: float | None, unit: str = "", digits: int = 3) -> str:
    """Write a number to a few significant digits. A missing one is a dash.

    >>> number(16695.6, "kg")
    '16,700 kg'
    """
    if value is None or not math.isfinite(value):
        return "–"
    place = _leading(value) - digits + 1
    return _with_unit(_rounded(value, max(place, 0) if value == int(value) else place), unit)


def interval(estimate: float, low: float, high: float, unit: str = "", level: float = 0.95) -> str:
    """Write an estimate with its interval, rounded as far as the interval's width allows.

    >>> interval(16695.6, 15210.2, 18733.9, "kg")
    '16,700 kg (95% interval 15,200 to 18,700)'
    """
    label = f"{level:.0%} interval"
    if not (math.isfinite(low) and math.isfinite(high)):
        limit = "has no limits"
        if math.isfinite(low):
            limit = f"from {number(low, digits=2)}, with no upper limit"
        elif math.isfinite(high):
            limit = f"up to {number(high, digits=2)}, with no lower limit"
        return f"{number(estimate, unit, 2)} ({label} {limit})"
    place = min(_leading(high - low) - 1, _leading(estimate) - 1) if high > low else -99
    place = max(place, _leading(estimate) - 3)
    ends = [_rounded(end, min(place, _leading(end)) if end else place) for end in (low, high)]
    return f"{_with_unit(_rounded(estimate, place), unit)} ({label} {ends[0]} to {ends[1]})"


def percent(share: float | None, decimals: int = 0) -> str:
    """Write a share as a percentage, never rounding a small chance to none or to certainty."""
    if share is None or not math.isfinite(share):
        return "–"
    step = 10.0**-decimals
    if 0 < 100 * share < step / 2:
        return f"under {step:.{decimals}f}%"
    if 100 - step / 2 <= 100 * share < 100:
        return f"over {100 - step:.{decimals}f}%"
    return _rounded(100 * share, -decimals) + "%"


def signed(share: float) -> str:
    """Write a change as a percentage with its sign.

    >>> signed(0.25), signed(-0.031)
    ('+25%', '−3.1%')
    """
    if not math.isfinite(share):
        return "–"
    decimals = int(abs(share) < 0.095)
    rounded = round(float(share), 2 + decimals)
    size = f"{rounded:,.0%}" if rounded > 0.99 else percent(rounded, decimals)
    return f"+{size}" if rounded > 0 else size


def count(how_many: float, one: str, many: str | None = None) -> str:
    """Write "1 haul" or "12 hauls"."""
    return f"{how_many:,.0f} {one if how_many == 1 else many or one + 's'}"


def per(top: str, bottom: str) -> str:
    """Name the unit of a ratio, as "kg/hour". It is empty unless both units are known."""
    return f"{top}/{bottom.removesuffix('s')}" if top and bottom else ""

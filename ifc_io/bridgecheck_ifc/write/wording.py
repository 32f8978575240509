"""How text and numbers are shown to people, in every output alike."""

import math

_LARGEST_SHOWN = 1e6


def printable(text: str) -> str:
    """Without control codes, direction marks and whatever else XML or a terminal would not take as text."""
    if text.isprintable():
        return text
    return text.translate({ord(each): " " for each in set(text) if not each.isprintable()})


def rounded_up(utilisation: float) -> float:
    """To three decimals, so that a failure never reads 1.000."""
    shown = math.ceil(round(min(utilisation, _LARGEST_SHOWN) * 1000, 6)) / 1000
    return max(shown, 1.001) if utilisation > 1 else shown


def figure(value: float) -> str:
    """Four significant digits, and no exponent."""
    if abs(value) >= 1000:
        return f"{value:.0f}"
    return f"{float(f'{value:.4g}'):zf}".rstrip("0").rstrip(".")


def metres(x_m: float) -> str:
    return f"{round(x_m, 1) + 0.0:.1f}"


def rounded_down(factor: float, decimals: int) -> float:
    """So that a rating is never shown as more than it is."""
    return math.floor(round(factor * 10**decimals, 6)) / 10**decimals

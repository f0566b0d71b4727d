"""Numbers such as 999 that may stand for "missing"."""

from collections.abc import Iterator

import numpy as np

from tarc.tables.meaning.roles import FEW_VALUES

NINES = (9, 99, 999, 9_999, 99_999, 999_999, 9_999_999, 99.9, 99.99, 999.9, 999.99, 9_999.9)
HIGH_CODES = (*NINES, 97, 98, 997, 998, 777, 888)


def suspected_codes(values: np.ndarray) -> Iterator[float]:
    """Those that lie as far from the rest of their column as the rest spans."""
    values = values[~np.isnan(values)]
    low, high = float(values.min()), float(values.max())
    lows = [low] if -low in (1, 77, 88, 999.25, *NINES) or (low <= 0 and low % 100 == 0) else []
    # 97, 98 and 99 may stand for "refused", "don't know" and "not asked".
    highs = [code for code in HIGH_CODES if high - 2 <= code <= high] if high in HIGH_CODES else []
    for code in lows + highs:
        rest = values[~np.isin(values, [code] if code <= 0 else lows + highs)]
        count = int(np.count_nonzero(values == code))
        if count and len(rest) >= 5 and _stands_apart(code, count, rest):
            yield float(code)


def _stands_apart(code: float, count: int, rest: np.ndarray) -> bool:
    least, most = float(rest.min()), float(rest.max())
    far = 0 < most - least <= max(code - most, least - code)
    repeated = count >= max(2, len(rest) / 100)
    if code == 0:
        # A blood pressure of 0: the rest is one hump, well clear of it. Amounts trail down to 0.
        varied = len(np.unique(rest)) > 2 * FEW_VALUES
        scaled = rest / most if varied else rest
        return repeated and varied and 5 * scaled.min() > scaled.mean() > 2.5 * scaled.std()
    if code == -1:
        return repeated and most > least >= 1
    if code < 0:
        return (far or most > least >= 0) and (repeated or code % 100 != 0)
    # A count can well be 9 or 99, but seldom again and again with nothing near it.
    on_scale = code != 9 or (least >= 0 and np.median(rest) >= 1 and len(np.unique(rest)) > 2)
    return bool(far and on_scale and (repeated or code > 100))

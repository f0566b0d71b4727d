"""Put features on one scale when one of them would otherwise drown the rest."""

import numpy as np

from tarc.tables.meaning.roles import is_constant
from tarc.wording import names_listed, quoted

SPREAD_RATIO = 10


def rescale(
    points: np.ndarray, names: tuple[str, ...], standardise: bool | None, notices: list[str]
) -> bool:
    """Standardise `points` in place if asked or, given None, if needed. Say whether it was done."""
    spreads = np.array([_spread(values) for values in points.T])
    varying = np.flatnonzero(spreads)
    if not len(varying):
        return False
    widest, narrowest = varying[spreads[varying].argmax()], varying[spreads[varying].argmin()]
    ratio = float(spreads[widest]) / float(spreads[narrowest])
    times = f"{ratio:,.0f}" if 100 <= ratio < 1e9 else f"{ratio:.3g}"
    why = f"{quoted(names[widest])} spreads {times} times as widely as {quoted(names[narrowest])}"
    uneven = ratio > SPREAD_RATIO
    if not (uneven if standardise is None else standardise):
        if uneven:
            notices.append(f"Not standardised, although {why} and will count for more.")
        return False
    notices.append(
        f"Standardised the features to mean 0 and spread 1{f', because {why}' if uneven else ''}."
    )
    if rare := [
        names[i] for i in varying if np.mean(points[:, i] == np.median(points[:, i])) > 0.95
    ]:
        notices.append(
            f"Nearly every row has the same value in {names_listed(rare)}, so standardising makes "
            "outliers of the others. Consider choosing the features."
        )
    for values, spread in zip(points.T, spreads, strict=True):
        values[:] = _standardised(values) if spread else 0
    return True


def _in_unit_range(values: np.ndarray) -> tuple[np.ndarray, int]:
    """Scaled by a power of two, which is exact, so that squares neither overflow nor vanish."""
    exponent = int(np.frexp(np.abs(values).max())[1])
    return np.ldexp(values, -exponent), exponent


def _spread(values: np.ndarray) -> float:
    if is_constant(values):
        return 0.0
    scaled, exponent = _in_unit_range(values)
    return float(np.ldexp(scaled.std(), exponent))


def _standardised(values: np.ndarray) -> np.ndarray:
    scaled, _ = _in_unit_range(values)
    return (scaled - scaled.mean()) / scaled.std()

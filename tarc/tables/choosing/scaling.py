"""Put features on one scale when one of them would otherwise drown the rest."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tarc.tables.choosing.choices import EVERY_COLUMN
from tarc.tables.choosing.features import Feature, is_amount
from tarc.tables.errors import TableError
from tarc.tables.meaning.roles import is_constant
from tarc.tables.model import Role
from tarc.wording import names_listed, quoted

SPREAD_RATIO = 10


def on_log_scale(
    features: list[Feature], names: Sequence[str], notices: list[str]
) -> list[Feature]:
    wanted = {f.column.name for f in features if EVERY_COLUMN in names and is_amount(f)}
    wanted |= set(names)
    chosen = [feature for feature in features if feature.column.name in wanted]
    if unfit := [feature.column.name for feature in chosen if not is_amount(feature)]:
        message = f"{quoted(unfit[0])} is no amount of zero or more, so it has no log scale."
        raise TableError(message, "log")
    if idle := sorted(wanted - {EVERY_COLUMN} - {feature.column.name for feature in chosen}):
        notices.append(f"A log scale is only for features, and not for {names_listed(idle)}.")
    if not chosen:
        return features
    zeros = any((feature.values == 0).any() for feature in chosen)
    notices.append(
        f"Put {names_listed([feature.column.name for feature in chosen])} on a log scale"
        f"{', after adding a small amount to columns with zeros' if zeros else ''}."
    )
    return [replace(f, values=_log(f.values)) if f.column.name in wanted else f for f in features]


def _log(values: np.ndarray) -> np.ndarray:
    """Base 10. With zeros it is the logarithm of x + 1, or of x plus its least value under 1."""
    shift = min(values[values > 0].min(), 1) if (values == 0).any() else 0
    return np.log10(values + shift)


def rescale(
    points: np.ndarray, features: Sequence[Feature], standardise: bool | None, notices: list[str]
) -> bool:
    """Standardise `points` in place if asked or, given None, if needed. Say whether it was done.

    Two rows that differ in a category or in a yes or no end up √2 apart, as two rows typically
    are in a standardised feature. Standardised, a rare answer would make outliers of its rows.
    """
    names = [name for feature in features for name in feature.names]
    widths = [len(feature.names) for feature in features]
    yes_no = np.repeat([f.column.is_binary for f in features], widths)
    measured = np.repeat([not f.is_category for f in features], widths) & ~yes_no
    spreads = np.array([_spread(values) for values in points.T]) * measured
    varying = np.flatnonzero(spreads)
    in_one_unit = all(feature.column.declared is Role.FEATURE for feature in features)
    if not len(varying) or (in_one_unit and standardise is None):
        return False
    widest, narrowest = varying[spreads[varying].argmax()], varying[spreads[varying].argmin()]
    ratio = float(spreads[widest]) / float(spreads[narrowest])
    why = ""
    if ratio > SPREAD_RATIO:
        times = f"{ratio:,.0f}" if 100 <= ratio < 1e9 else f"{ratio:.3g}"
        why = (
            f"{quoted(names[widest])} spreads {times} times as widely as {quoted(names[narrowest])}"
        )
    if standardise is False:
        notices += [f"Not standardised, although {why} and will count for more."] if why else []
        return False
    if len({(f.is_category, f.column.read_as.partition(" ")[0]) for f in features}) > 1:
        why = why or "the features are of different kinds"
    if not (why or standardise):
        return False
    notices.append(
        f"Standardised the {'features' if measured.all() else 'measurements'} to mean 0 and "
        f"spread 1{f', because {why}' if why else ''}."
    )
    if rare := [
        names[i] for i in varying if np.mean(points[:, i] == np.median(points[:, i])) > 0.95
    ]:
        notices.append(
            f"Nearly every row has the same value in {names_listed(rare)}, so standardising makes "
            "outliers of the others. Consider choosing the features."
        )
    points[:, yes_no] *= np.sqrt(2)
    for i in np.flatnonzero(measured):
        points[:, i] = _standardised(points[:, i]) if spreads[i] else 0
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

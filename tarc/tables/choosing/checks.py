"""Signs that clusters come from how the table was read, and not from what it measures."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from tarc.core.numerics.sampling import sample_rows
from tarc.tables.choosing.choices import EVERY_COLUMN, Choices
from tarc.tables.choosing.codes import suspected_codes
from tarc.tables.choosing.selection import CHOSEN, Selection
from tarc.tables.meaning.roles import FEW_VALUES
from tarc.tables.meaning.words import SECONDS
from tarc.tables.model import Role
from tarc.wording import counted, listed, names_listed, quoted

SAMPLE_CELLS = 2_000_000
HANDFUL, MOST_ROWS_NAMED = 5, 20
EXTREME_SPREADS = 4
ALIKE_SPREADS = 2
"""Two groups whose means are closer than this make one hump."""
MOST_CLUSTERS_CHECKED = 12
TINY = np.finfo(float).tiny


@dataclass(frozen=True)
class Remedy:
    title: str
    """An order, such as 'Leave out "age"'."""
    change: Choices
    """For `Choices.with_change`."""


@dataclass(frozen=True)
class Caution:
    message: str
    remedies: tuple[Remedy, ...]


def check_result(selection: Selection, labels: ArrayLike | None) -> list[Caution]:
    """At most two cautions. Without labels, only what the table itself shows is checked."""
    if selection.dataset.is_distance_matrix:
        return []
    if caution := _unused_categories(selection):
        return [caution, *_missing_codes(selection, None)[0]]
    clusters = None if labels is None else np.unique(labels, return_inverse=True)[1]
    if clusters is not None and not clusters.any():
        clusters = None
    coded, explains_clusters = _missing_codes(selection, clusters)
    if clusters is None or explains_clusters:
        return coded
    # One cause tends to show in several ways, so only the most specific is told.
    for check in (_filled_gaps, _extreme_rows, _by_column):
        if caution := check(selection, clusters):
            return [*coded, caution]
    return coded


def _unused_categories(selection: Selection) -> Caution | None:
    uses, features = selection.uses, selection.choices.features or ()
    categories = [name for name, use in uses.items() if use.role is Role.CATEGORY]
    if len(categories) < max(3 * len(features), HANDFUL) or uses[features[0]].reason == CHOSEN:
        return None
    return Caution(
        f"Only {names_listed(features)} {'is' if len(features) == 1 else 'are'} clustered, "
        f"while {len(categories):,} columns of categories are left out.",
        (Remedy("Use the categories too", Choices((*features, *categories))),),
    )


def _plain(selection: Selection) -> list[str]:
    """The features that are one column of numbers."""
    columns = map(selection.table.column, dict.fromkeys(selection.sources))
    return [c.name for c in columns if c.is_numeric and c.read_as in ("", SECONDS)]


def _is_cluster(flags: np.ndarray, clusters: np.ndarray) -> bool:
    """Whether most of the flagged rows make up clusters of their own."""
    flagged = np.bincount(clusters, flags)
    return bool(flagged[flagged >= 0.9 * np.bincount(clusters)].sum() > flags.sum() / 2)


def _missing_codes(selection: Selection, clusters: np.ndarray | None) -> tuple[list[Caution], bool]:
    found = [(n, code) for n in _plain(selection) for code in suspected_codes(selection.numbers(n))]
    if not found:
        return [], False
    flags = (selection.numbers(name) == code for name, code in found)
    repeated = clusters is not None and any(_is_cluster(each, clusters) for each in flags)
    codes = list(dict.fromkeys(code for _, code in found))
    shown = listed((f"{code:.15g}" for code in codes), len(codes))
    names = list(dict.fromkeys(name for name, _ in found))
    others = set(_plain(selection)).difference(names)
    if len(names) > 2 and not any(np.isin(selection.numbers(n), codes).any() for n in others):
        found = [(EVERY_COLUMN, code) for code in codes]
    message = (
        f"{names_listed(names)} {'has' if len(names) == 1 else 'have'} {shown} far from the other "
        "values, which looks like a code for a missing value"
        f"{', and its rows became a cluster' if repeated else ', but was clustered as a number'}."
    )
    remedy = Remedy(f"Treat {shown} as missing", Choices(missing_codes=tuple(found)))
    return [Caution(message, (remedy,))], repeated


def _leave_out(selection: Selection, name: str) -> tuple[Remedy, ...]:
    if set(selection.sources) == {name}:
        return ()
    return (Remedy(f"Leave out {quoted(name)}", Choices(leave_out=(name,))),)


def _filled_gaps(selection: Selection, clusters: np.ndarray) -> Caution | None:
    if selection.choices.missing != "impute":
        return None
    for name in _plain(selection):
        if _is_cluster(np.isnan(selection.numbers(name)), clusters):
            return Caution(
                f"A cluster is just the rows whose missing {quoted(name)} was filled in.",
                (
                    *_leave_out(selection, name),
                    Remedy("Set rows with gaps aside", Choices(missing="set-aside")),
                ),
            )
    return None


def _in_unit_range(points: np.ndarray) -> np.ndarray:
    """Column by column, so that squares do not overflow."""
    scaled = points / np.maximum(np.abs(points).max(axis=0), TINY)
    return scaled - scaled.mean(axis=0)


def _sample(selection: Selection) -> np.ndarray:
    n, d = selection.dataset.points.shape
    return sample_rows(n, max(SAMPLE_CELLS // d, 1_000))


def _extreme_rows(selection: Selection, clusters: np.ndarray) -> Caution | None:
    sizes, n = np.bincount(clusters), len(clusters)
    small = (sizes <= max(HANDFUL, n / 10)) & (sizes <= sizes.max() / 5)
    few, sample = np.flatnonzero(small[clusters]), _sample(selection)
    rest = sample[~small[clusters[sample]]]
    if not len(few) or len(rest) < 2:
        return None
    smallest_first = np.argsort(sizes, kind="stable")[: small.sum()][:MOST_CLUSTERS_CHECKED]
    found = (_extreme_cluster(selection, few[clusters[few] == c], rest) for c in smallest_first)
    return next(filter(None, found), None)


def _extreme_cluster(selection: Selection, members: np.ndarray, rest: np.ndarray) -> Caution | None:
    points = _in_unit_range(selection.dataset.points[np.concatenate([rest, members])])
    usual, apart = points[: len(rest)], points[len(rest) :]
    offsets = (apart.mean(axis=0) - usual.mean(axis=0)) / np.maximum(usual.std(axis=0), 1e-12)
    position = int(np.abs(offsets).argmax())
    name, is_high = selection.sources[position], offsets[position] > 0
    skewed = [each for each in _plain(selection) if _is_skewed(selection, each, rest)]
    # More than a handful are a cluster in their own right, unless they are the tail of an amount.
    is_tail = is_high and name in skewed
    is_handful = len(members) <= min(max(HANDFUL, len(selection.rows) / 50), MOST_ROWS_NAMED)
    if abs(offsets[position]) < EXTREME_SPREADS or not (is_handful or is_tail):
        return None
    numbers = selection.table.row_numbers[selection.rows[members]]
    row_names = selection.dataset.row_names or ()
    first = (row_names[i] for i in members[:3])
    who = [each if each.startswith("row ") else quoted(each) for each in first]
    remedies = []
    if is_tail:
        title = f"Put {names_listed(skewed, shown=2)} on a log scale"
        everything = len(skewed) > MOST_ROWS_NAMED or 3 < len(skewed) == len(selection.sources)
        change = Choices(log=(EVERY_COLUMN,) if everything else tuple(skewed))
        remedies.append(Remedy("Put the amounts on a log scale" if everything else title, change))
    if is_handful:
        title = "Set that row aside" if len(members) == 1 else "Set those rows aside"
        remedies.append(Remedy(title, Choices(set_aside=tuple(map(int, numbers)))))
    return Caution(
        f"A cluster is only {counted(len(members), 'row')} with extreme values of {quoted(name)}: "
        f"{listed(who, len(members))}.",
        (*remedies, *_leave_out(selection, name))[:2],
    )


def _is_skewed(selection: Selection, name: str, rest: np.ndarray) -> bool:
    """Whether it is an amount with a long upper tail even without the extreme rows."""
    values = selection.numbers(name)
    if {name, EVERY_COLUMN} & set(selection.choices.log) or (values < 0).any():
        return False
    usual = values[rest][~np.isnan(values[rest])]
    if len(np.unique(usual)) <= FEW_VALUES:
        return False
    low, middle, high = np.quantile(usual, [0.05, 0.5, 0.95])
    return bool((high - middle) / 2 > middle - low)


def _by_column(selection: Selection, clusters: np.ndarray) -> Caution | None:
    rows = _sample(selection)
    spread = _Spread(selection, rows, np.unique(clusters[rows], return_inverse=True)[1])
    if len(spread.names) < 2 or not 2 <= len(spread.sizes) <= len(rows) / 5:
        return None
    return _repeated_category(selection, spread) or _deciding_column(selection, spread)


class _Spread:
    """How each feature column varies between and within the clusters, on a sample of rows."""

    def __init__(self, selection: Selection, rows: np.ndarray, clusters: np.ndarray) -> None:
        self.names, self.owners = np.unique(selection.sources, return_inverse=True)
        self.clusters, self.sizes = clusters, np.bincount(clusters)
        raw = selection.dataset.points[rows]
        self.points = _in_unit_range(raw)
        self.weights = np.square(np.abs(raw).max(axis=0) / max(np.abs(raw).max(), TINY))
        members = [self.points[clusters == cluster] for cluster in range(len(self.sizes))]
        self.means = np.array([points.mean(axis=0) for points in members])
        self.variances = np.array([points.var(axis=0) for points in members])

    def summed(self, squares: np.ndarray) -> np.ndarray:
        """From one square for each feature to one for each column."""
        return np.bincount(self.owners, self.weights * squares)


def _repeated_category(selection: Selection, spread: _Spread) -> Caution | None:
    """Two clusters that share no value of a column with few values, and are alike in all else."""
    largest = np.argsort(-spread.sizes, kind="stable")[:MOST_CLUSTERS_CHECKED]
    for one, other in combinations(largest[spread.sizes[largest] > HANDFUL], 2):
        within = spread.summed(spread.variances[one] + spread.variances[other]) / 2
        apart = np.sqrt(spread.summed(np.square(spread.means[one] - spread.means[other])))
        apart /= np.maximum(np.sqrt(within), 1e-9 * apart + TINY)
        top = int(apart.argmax())
        if apart[top] < ALIKE_SPREADS or np.delete(apart, top).max() >= ALIKE_SPREADS:
            continue
        own = spread.points[:, spread.owners == top]
        values = np.unique(own @ np.arange(1, own.shape[1] + 1), return_inverse=True)[1]
        if values.max() >= (FEW_VALUES if own.shape[1] == 1 else own.shape[1] + 1):
            continue
        counts = [np.bincount(values, spread.clusters == cluster) for cluster in (one, other)]
        if np.minimum(*counts).sum() <= 0.02 * spread.sizes[other]:
            name = str(spread.names[top])
            which = "The clusters" if len(spread.sizes) == 2 else "Two of the clusters"
            return Caution(
                f"{which} only repeat the values of {quoted(name)}, and are much alike in the "
                "other features.",
                _leave_out(selection, name),
            )
    return None


def _deciding_column(selection: Selection, spread: _Spread) -> Caution | None:
    n, k, d = len(spread.points), len(spread.sizes), len(spread.names)
    total = spread.summed(np.square(spread.points).sum(axis=0))
    explained = spread.summed(spread.sizes @ np.square(spread.means)) / np.maximum(total, TINY)
    top = int(explained.argmax())
    name, share = str(spread.names[top]), total[top] / max(total.sum(), TINY)
    if explained[top] < 0.5 or selection.table.column(name).vectors is not None:
        return None
    # Shapes side by side in a plane or in space differ in one coordinate, and rightly so. They
    # leave less of its variance than the 1/k² that slices of an even spread do.
    if (d <= 3 and 1 - explained[top] < 0.6 / k**2) or (d == 2 and share < 0.99):
        return None
    if not selection.choices.standardise and share > 0.9:
        return Caution(
            f"{quoted(name)} alone decides the clusters, as it has {min(share, 0.999):.1%} of the "
            "features' variance.",
            (Remedy("Standardise", Choices(standardise=True)), *_leave_out(selection, name)),
        )
    by_chance = 0.05 + (k - 1 + 3 * np.sqrt(2 * k)) / n
    if np.delete(explained, top).max() < min(by_chance, explained[top] / 3):
        return Caution(
            f"{quoted(name)} alone decides the clusters: they hardly differ in any other feature.",
            _leave_out(selection, name),
        )
    return None

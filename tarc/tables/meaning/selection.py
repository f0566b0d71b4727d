"""From a table to the points to cluster, with a notice for everything left out or changed."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from tarc.dataset import DataSet
from tarc.tables.errors import TableError
from tarc.tables.meaning.classes import read_classes
from tarc.tables.meaning.roles import has_few_codes
from tarc.tables.meaning.row_names import name_rows
from tarc.tables.meaning.scaling import rescale
from tarc.tables.model import Column, Role, Table, Use
from tarc.wording import SHOWN, counted, listed, names_listed, quoted, rows_listed

NO_LABELS = ""
MISSING_CHOICES = ("set-aside", "impute")
MISSING_CODES = (-999, -9999, -99999, -999.9, -999.25)


@dataclass(frozen=True)
class Choices:
    """None means "guess". Columns are given by `Column.name`."""

    features: tuple[str, ...] | None = None
    labels: str | None = None
    """A column, or NO_LABELS."""
    missing: Literal["set-aside", "impute"] | None = None
    standardise: bool | None = None
    keep_totals: bool | None = None


@dataclass(frozen=True, eq=False)
class Selection:
    table: Table
    dataset: DataSet
    rows: np.ndarray
    """For each point, its row of the table, from 0."""
    choices: Choices
    """As guessed or given: no field is None."""
    uses: Mapping[str, Use]
    """The role of each column once the choices are applied."""
    notices: tuple[str, ...]
    """Plain text, including the table's own."""


def select_data(table: Table, choices: Choices = Choices()) -> Selection:
    missing = choices.missing or "set-aside"
    if missing not in MISSING_CHOICES:
        raise TableError("Rows with missing values are either set-aside or impute.", "missing")
    uses = _apply_choices(table, choices)
    features = _features(table, uses, choices)
    labels = next((c for c in table.columns if uses[c.name].role is Role.LABELS), None)
    notices = [*table.notices, *_column_notices(uses)]
    rows = np.flatnonzero(~table.not_data & (bool(choices.keep_totals) | ~table.totals))
    if table.totals.any() and not choices.keep_totals:
        notices.append(f"Set aside as totals: {rows_listed(table.row_numbers[table.totals])}.")
    points, rows = _complete_points(table, features, rows, missing == "impute", notices)
    names = tuple(column.name for column in features)
    notices += _feature_notices(
        features, points, hint_at_labels=choices == Choices() and not labels
    )
    standardised = rescale(points, names, choices.standardise, notices)
    truth, class_names = read_classes(labels, rows, notices) if labels else (None, ())
    if labels and len(class_names) > max(len(rows) / 2, 10):
        notices.append(
            f"{quoted(labels.name)} has {len(class_names):,} different values in {len(rows):,} "
            "rows, so scores against it mean little. Choose a column of classes as the true labels."
        )
    labels_name = labels.name if labels else NO_LABELS
    made = Choices(names, labels_name, missing, standardised, bool(choices.keep_totals))
    row_names = name_rows(table, uses, rows)
    dataset = DataSet(table.name, points, names, truth, class_names, row_names=row_names)
    return Selection(table, dataset, rows, made, uses, tuple(notices))


def _apply_choices(table: Table, choices: Choices) -> dict[str, Use]:
    uses = dict(table.uses)
    for name, use in table.uses.items():
        if use.role is Role.FEATURE and choices.features is not None:
            uses[name] = Use(Role.UNUSED, "it was not chosen")
        if use.role is Role.LABELS and choices.labels is not None:
            uses[name] = Use(Role.CATEGORY, use.reason)
    for name in choices.features or ():
        if name not in uses:
            table.column(name, "features")
        uses[name] = Use(Role.FEATURE, "it was chosen")
    if choices.labels:
        if choices.labels in (choices.features or ()):
            message = f"{quoted(choices.labels)} cannot be both a feature and the true labels."
            raise TableError(message, "labels")
        uses[table.column(choices.labels, "labels").name] = Use(Role.LABELS, "it was chosen")
    return uses


def _features(table: Table, uses: Mapping[str, Use], choices: Choices) -> list[Column]:
    by_name = {column.name: column for column in table.columns}
    names = dict.fromkeys(choices.features or uses)
    features = [by_name[name] for name in names if uses[name].role is Role.FEATURE]
    if not features and any(column.is_numeric for column in table.columns):
        why = " ".join(_column_notices(uses)[:3])
        raise TableError(f"No column is left to cluster. {why} Choose the features.", "features")
    if not features:
        raise TableError(
            f"No column holds numbers to cluster: found {names_listed(list(uses))}. "
            "If this is a table of numbers, check the separator and the decimal mark."
        )
    for column in features:
        if np.isnan(column.numbers).all():
            message = f"{quoted(column.name)} holds no numbers, so it cannot be a feature."
            raise TableError(message, "features")
    return features


def _column_notices(uses: Mapping[str, Use]) -> list[str]:
    groups = defaultdict(list)
    for name, use in uses.items():
        if use.role not in (Role.FEATURE, Role.UNUSED) and use.reason != "it was chosen":
            groups[use].append(name)
    return [_use_notice(use, names) for use, names in groups.items()]


def _use_notice(use: Use, names: list[str]) -> str:
    if use.role is Role.LABELS:
        return f"Took {quoted(names[0])} as the true labels, not as a feature: {use.reason}."
    reason = use.reason if len(names) == 1 else re.sub("^it ", "each ", use.reason)
    return f"Left out {names_listed(names)} ({use.role}): {reason}."


def _complete_points(
    table: Table, features: list[Column], rows: np.ndarray, impute: bool, notices: list[str]
) -> tuple[np.ndarray, np.ndarray]:
    points = np.empty((len(rows), len(features)))
    for position, column in enumerate(features):
        points[:, position] = column.numbers[rows]
    gaps = np.isnan(points)
    if not gaps.any() and len(rows):
        return points, rows
    notices += _stray_notices(table, features, rows)
    # A row without any number would be pure invention.
    dropped = gaps.all(axis=1) if impute else gaps.any(axis=1)
    if dropped.all() or gaps.all(axis=0).any():
        raise TableError(
            "No row has a number in every feature. Impute the gaps or choose fewer features.",
            "missing",
        )
    if dropped.any():
        where = _gaps_listed(table, features, rows[dropped], gaps[dropped])
        notices.append(f"Set aside {counted(dropped.sum(), 'row')} with missing values: {where}.")
        points, rows, gaps = points[~dropped], rows[~dropped], gaps[~dropped]
    if gaps.any():
        for values, gap in zip(points.T, gaps.T, strict=True):
            values[gap] = np.median(values[~gap] / 2) * 2
        filled = gaps.any(axis=1)
        where = _gaps_listed(table, features, rows[filled], gaps[filled])
        count = counted(gaps.sum(), "missing value")
        notices.append(f"Filled {count} with the median of the column: {where}.")
    return points, rows


def _gaps_listed(table: Table, features: list[Column], rows: np.ndarray, gaps: np.ndarray) -> str:
    places = (
        f"row {table.row_numbers[row]} "
        f"({names_listed([features[i].name for i in np.flatnonzero(gap)], shown=3)})"
        for row, gap in zip(rows[:SHOWN], gaps[:SHOWN], strict=True)
    )
    return listed(places, len(rows))


def _stray_notices(table: Table, features: list[Column], rows: np.ndarray) -> list[str]:
    notices = []
    for column in features:
        strays = rows[column.words[rows]]
        cells = (f"{quoted(column.cells[i])} in row {table.row_numbers[i]}" for i in strays[:SHOWN])
        if len(strays):
            kind = f"a number in {column.unit}" if column.unit else "a number"
            where = listed(cells, len(strays))
            notices.append(f"Not {kind}, so missing from {quoted(column.name)}: {where}.")
    if len(notices) > SHOWN:
        notices[SHOWN:] = [
            f"Stray words are also in {counted(len(notices) - SHOWN, 'more column')}."
        ]
    return notices


def _feature_notices(features: list[Column], points: np.ndarray, hint_at_labels: bool) -> list[str]:
    notices = []
    if units := [f"{quoted(c.name)} ({c.unit})" for c in features if c.unit]:
        notices.append(
            f"Read the numbers without their units in {listed(units[:SHOWN], len(units))}."
        )
    lowest = points.min(axis=0)
    if coded := [c.name for c, low in zip(features, lowest, strict=True) if low in MISSING_CODES]:
        notices.append(
            f"A value such as -999 was kept as a number in {names_listed(coded)}. "
            "If it stands for a missing value, blank those cells."
        )
    if hint_at_labels and len(features) > 1 and has_few_codes(points[:, -1]):
        notices.append(
            f"{quoted(features[-1].name)} has only a few values and is used as a feature. "
            "If it is a class, choose it as the true labels."
        )
    return notices

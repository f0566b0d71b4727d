"""The columns that can describe a cluster, in the file's own units."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from tarc.dataset import NO_CLASS, DataSet
from tarc.tables import Role, Selection
from tarc.tables.meaning.words import ONE_OR_ZERO, SECONDS

MOST_LEVELS = 60
_SILENT_ROLES = (Role.IDENTIFIER, Role.CONSTANT, Role.EMPTY)


@dataclass(frozen=True, eq=False)
class Variable:
    name: str
    values: np.ndarray
    """(n,) numbers, or places in `levels`; NaN where a row has none."""
    levels: tuple[str, ...] = ()
    """A category's values as typed."""
    is_feature: bool = True
    """Whether the clusters were made from it."""
    speaks: bool = True
    """False for what means nothing in a sentence, such as one pixel."""
    unit: str = ""
    scale: str = ""
    """How answers in words became numbers."""

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def at(self, rows: np.ndarray) -> np.ndarray:
        """Numbers, or a category's text."""
        if not self.levels:
            return self.values[rows]
        places = np.nan_to_num(self.values[rows], nan=-1).astype(int)
        return np.array([*self.levels, ""], dtype=object)[places]


def variables_of(data: DataSet, selection: Selection | None) -> list[Variable]:
    """`selection` is the table whose rows are the points, if there is one."""
    if selection is None:
        variables = [*_regions(data), *_features(data)]
        if data.truth is not None:
            variables.append(_category("class", data.truth, data.class_names, False))
        return variables
    axes = _features(selection.dataset) if selection.dataset.is_distance_matrix else []
    return [*axes, *_columns(selection)]


def _features(data: DataSet) -> list[Variable]:
    speaks = not (data.image_shape or data.is_distance_matrix)
    pairs = zip(data.feature_names, data.points.T, strict=True)
    return [Variable(name, values, speaks=speaks) for name, values in pairs]


def _regions(data: DataSet) -> Iterator[Variable]:
    """The mean brightness of each ninth of a picture."""
    if not data.image_shape:
        return
    images = data.points.reshape(-1, *data.image_shape)
    bands, strips = (np.array_split(np.arange(size), 3) for size in data.image_shape)
    for (band, height), (strip, side) in product(
        zip(bands, ("top", "middle", "bottom"), strict=True),
        zip(strips, (" left", "", " right"), strict=True),
    ):
        brightness = images[:, band[:, None], strip].mean(axis=(1, 2))
        yield Variable(f"brightness at the {height}{side}", brightness)


def _columns(selection: Selection) -> Iterator[Variable]:
    rows = selection.rows
    for column in selection.table.columns:
        name, role = column.name, selection.uses[column.name].role
        is_feature = role is Role.FEATURE
        if role in _SILENT_ROLES or (is_feature and selection.dataset.is_distance_matrix):
            continue
        if column.vectors is not None:
            for place, values in enumerate(column.vectors[rows].T, 1):
                yield Variable(f"{name} {place}", values, is_feature=is_feature)
            continue
        is_amount = column.is_numeric or (is_feature and column.mixed_units)
        if is_amount and role in (Role.FEATURE, Role.UNUSED) and column.read_as != ONE_OR_ZERO:
            unit, scale = (
                (SECONDS, "") if column.read_as == SECONDS else (column.unit, column.read_as)
            )
            yield Variable(name, selection.numbers(name), (), is_feature, unit=unit, scale=scale)
            continue
        category = _category(name, *selection.groups(name), is_feature)
        if is_feature or 1 < len(category.levels) <= min(MOST_LEVELS, len(rows) / 2):
            yield category
        elif is_amount:
            yield replace(category, values=selection.numbers(name), levels=())


def _category(name: str, codes: np.ndarray, levels: tuple[str, ...], is_feature: bool) -> Variable:
    return Variable(name, np.where(codes == NO_CLASS, np.nan, codes), levels, is_feature)

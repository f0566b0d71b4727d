"""`describe_clusters`: the Clusters page's descriptions, for any table and any labels."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from pandas.api import types
from scipy.sparse import issparse

from tarc.profiles import sentences
from tarc.profiles.traits import Traits
from tarc.profiles.variables import Variable, briefly_named, is_category
from tarc.refusal import Refusal
from tarc.wording import counted, unique_names

NOISE = -1
MOST_SPARSE_CELLS = 50_000_000
MOSTLY_NUMBERS = 0.9
_NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal")


def describe_clusters(X: Any, labels: Any) -> pd.DataFrame:
    """Say what sets each cluster apart, in the table's own columns and units.

    Parameters
    ----------
    X : DataFrame, array or sparse matrix of shape (n_samples, n_columns)
        The rows as people know them, before any scaling. It may hold text, categories, gaps and
        columns that were not clustered. An array's columns are called x0, x1 and so on.
    labels : array-like of shape (n_samples,)
        Each row's cluster, in the order of the rows, from any clusterer: numbers or strings.
        -1 marks noise. Rows whose label is missing are left out.

    Returns
    -------
    DataFrame
        A row for each label, which is its index. It has the cluster's ``size``, its ``share`` of
        the rows and its ``description``, then each column's median or commonest value. Text that
        seldom repeats, such as names, is left out. If `X` has a column called ``size``, ours is
        ``cluster_size``, and likewise for the other two.

    Notes
    -----
    A description sets the cluster against all other rows, noise included. It names up to two
    columns of numbers and two categories. It does not show that the clusters are real: slices of
    one cloud differ too.

    Examples
    --------
    >>> import pandas as pd
    >>> from tarc import describe_clusters
    >>> birds = pd.DataFrame({"mass": [30, 32, 31, 55, 51, 53]})
    >>> describe_clusters(birds, ["wren"] * 3 + ["lark"] * 3).description["lark"]
    'Higher mass (median 53 against 31).'
    """
    frame = _frame(X)
    codes, clusters = _codes(labels, len(frame))
    frame, codes = frame[codes >= 0], codes[codes >= 0]
    variables, typical = [], []
    headings = (each if isinstance(each, tuple) else (each,) for each in frame.columns)
    names = unique_names([" ".join(map(str, levels)) for levels in headings])
    for place, (heading, cells) in enumerate(frame.items()):
        column = _typed(cells)
        if variable := _variable(names[place], column, place):
            variables.append(variable)
        if variable or types.is_datetime64_any_dtype(column):
            typical.append(_typical(column, codes).rename(heading))
    sizes = np.bincount(codes)
    summary = {
        "size": sizes,
        "share": sizes / len(codes),
        "description": _descriptions(Traits(briefly_named(variables), codes), clusters),
    }
    own = {f"cluster_{name}" if name in names else name: each for name, each in summary.items()}
    return pd.concat([pd.DataFrame(own), *typical], axis=1).set_axis(clusters.rename("cluster"))


def _frame(X: Any) -> pd.DataFrame:
    if issparse(X):
        if X.shape[0] * X.shape[-1] > MOST_SPARSE_CELLS:
            raise Refusal(
                f"X has more than {MOST_SPARSE_CELLS:,} cells. Describe fewer of its columns."
            )
        X = X.toarray()
    if hasattr(X, "to_pandas"):  # Polars and Arrow
        X = X.to_pandas()
    try:
        frame = pd.DataFrame(X)
    except (ValueError, TypeError) as error:
        raise Refusal("X must be a DataFrame, or an array of rows and columns.") from error
    if frame.empty:
        raise Refusal("X is empty. Give a table with a row for each label.")
    is_unnamed = frame.columns.equals(pd.RangeIndex(frame.shape[1]))
    return frame.add_prefix("x") if is_unnamed and not isinstance(X, pd.DataFrame) else frame


def _codes(labels: Any, n_rows: int) -> tuple[np.ndarray, pd.Index]:
    """Each row's place among the sorted labels, or -1 if it has none, and those labels."""
    if (shape := np.shape(labels)) not in ((n_rows,), (n_rows, 1)):
        raise Refusal(
            f"X has {counted(n_rows, 'row')}, but labels has shape {shape}. Give one label for "
            "each row, such as a fitted model's labels_."
        )
    column = pd.DataFrame(labels).iloc[:, 0].convert_dtypes()  # gaps made whole numbers floats
    codes, clusters = pd.factorize(column, sort=True)
    if not len(clusters):
        raise Refusal("Every label is missing. Give each row's cluster.")
    return codes, pd.Index(clusters.tolist())


def _typed(cells: pd.Series) -> pd.Series:
    """Numbers as floats, times as they are, and anything else as a category."""
    cells = cells.infer_objects().reset_index(drop=True)
    if types.is_datetime64_any_dtype(cells) or types.is_timedelta64_dtype(cells):
        return cells
    if types.infer_dtype(cells) in _NUMBERS:
        return _finite(cells)
    if cells.dtype == object:
        cells = cells.map(lambda cell: cell if isinstance(cell, Hashable) else str(cell))
    category = cells.astype("category").cat.remove_unused_categories()
    if is_category(len(category.cat.categories), len(cells)):
        return category
    # One "?" makes pandas read a whole column as text.
    numbers = _finite(pd.to_numeric(category.astype(str), errors="coerce"))
    return numbers if numbers.count() > MOSTLY_NUMBERS * cells.count() else category


def _finite(cells: pd.Series) -> pd.Series:
    numbers = cells.to_numpy(float, na_value=np.nan)
    return pd.Series(np.where(np.isinf(numbers), np.nan, numbers))


def _variable(name: str, column: pd.Series, place: int) -> Variable | None:
    if isinstance(column.dtype, pd.CategoricalDtype):
        levels = tuple(map(str, column.cat.categories))
        values = np.where(column.isna(), np.nan, column.cat.codes)
        return Variable(name, values, levels) if is_category(len(levels), len(column)) else None
    if types.is_timedelta64_dtype(column):
        seconds = column.dt.total_seconds().to_numpy(float, na_value=np.nan)
        return Variable(name, seconds, unit="seconds", place=place)
    return Variable(name, column.to_numpy(), place=place) if column.dtype == float else None


def _typical(column: pd.Series, codes: np.ndarray) -> pd.Series:
    groups = column.groupby(codes)
    if isinstance(column.dtype, pd.CategoricalDtype):
        return groups.agg(lambda cells: next(iter(cells.mode()), None))
    return groups.median()


def _descriptions(traits: Traits, clusters: pd.Index) -> list[str]:
    is_number = [not variable.levels for variable in traits.variables]
    kinds = is_number, [not flag for flag in is_number]

    def described(cluster: int, label: Hashable) -> str:
        if label == NOISE:
            return "Noise: these rows are in no cluster."
        if len(clusters) == 1:
            return sentences.ONE_CLUSTER
        phrases = [phrase for kind in kinds for phrase in traits.strongest(cluster, kind)]
        return sentences.cluster_sentence(phrases, [], has_structure=True)

    return [described(cluster, label) for cluster, label in enumerate(clusters)]

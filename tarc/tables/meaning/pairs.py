"""Distances that are listed pair by pair, or condensed as SciPy does, become a square."""

import math
import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy.spatial.distance import squareform

from tarc.tables.formats.cells import RawColumn, RawTable
from tarc.tables.limits import MAX_ROWS
from tarc.tables.meaning.distances import completed
from tarc.tables.model import Column, Role

FEWEST_POINTS = 4
POINTS_TESTED = 40


def _points_for(pairs: int) -> int:
    """The number of points that make this many pairs, or 0."""
    n = (1 + math.isqrt(1 + 8 * pairs)) // 2
    return n if n * (n - 1) == 2 * pairs and n >= FEWEST_POINTS else 0


def condensed_line(text: str) -> str | None:
    """One long line, with a number for each pair, as a column: a row that long is refused."""
    if not re.fullmatch(r"\s*+[0-9][0-9.eE+\- \t,;]*+\s*+", text):
        return None
    line = re.sub(r"[ \t]+", " ", text.strip())
    mark = next((mark for mark in (";", ", ", " ", ",") if mark in line), " ")
    count = line.count(mark) + 1
    return line.replace(mark, "\n") if count <= MAX_ROWS and _points_for(count) else None


def as_square(columns: tuple[Column, ...], insist: bool, notices: list[str]) -> RawTable | None:
    """A row and a column for each point, if the columns list distances."""
    if len(columns) == 4 and (np.diff(columns[0].numbers) == 1).all():  # A saved index.
        columns = columns[1:]
    if len(columns) == 3 and columns[2].is_numeric and not columns[2].read_as:
        form, found = "a list of pairs", _from_pairs(columns, insist, notices)
    elif len(columns) == 1:
        form, found = "SciPy's condensed form", _from_condensed(columns[0].numbers, insist)
    else:
        return None
    if found is None:
        return None
    names, matrix = found
    square = [RawColumn("point", pa.array(names), declared=Role.IDENTIFIER)]
    square += [
        RawColumn(name, pa.array(row), declared=Role.FEATURE)
        for name, row in zip(names, matrix, strict=True)
    ]
    notices.append(f"The file has distances in {form}, so each point gets a row.")
    return RawTable.of(square)


def _from_pairs(
    columns: tuple[Column, ...], insist: bool, notices: list[str]
) -> tuple[list[str], np.ndarray] | None:
    one, other, distance = columns
    pairs = len(distance.numbers)
    if max(len(one.cells.unique()), len(other.cells.unique())) ** 2 > 4 * pairs:
        return None
    ends = pc.utf8_trim_whitespace(pa.concat_arrays([one.text, other.text]))
    names = sorted(
        ends.unique().to_pylist(), key=lambda name: re.sub(r"\d+", lambda n: n[0].zfill(20), name)
    )
    starts, stops = pc.index_in(ends, pa.array(names)).to_numpy().reshape(2, -1)
    if len(names) < FEWEST_POINTS or len(np.unique(starts * len(names) + stops)) < pairs:
        return None
    matrix = np.full((len(names), len(names)), np.nan)
    matrix[starts, stops] = distance.numbers
    square = completed(matrix, insist)
    same_points = len(np.intersect1d(starts, stops)) >= max(len(names) - 2, FEWEST_POINTS)
    if square is None and same_points and not np.nan_to_num(matrix.diagonal()).any():
        notices.append(
            "The rows look like pairs of points, but were read as an ordinary table: a list of "
            "distances has every pair, the same both ways, and no negative number."
        )
    return None if square is None else (names, square)


def _from_condensed(values: np.ndarray, insist: bool) -> tuple[list[str], np.ndarray] | None:
    """Measurements may be as many by chance, but then their order would not matter: distances
    obey the triangle inequality as they stand, and break it when shuffled."""
    if not (n := _points_for(len(values))) or not (values >= 0).all() or not values.any():
        return None
    matrix = squareform(values)
    corner = matrix[:POINTS_TESTED, :POINTS_TESTED] / values.max()
    shuffled = squareform(np.random.default_rng(0).permutation(squareform(corner)))
    if not insist and (_detours(corner) or _detours(shuffled) < 30):
        return None
    return [str(i) for i in range(n)], matrix


def _detours(matrix: np.ndarray) -> int:
    """How many ways round by a third point are shorter than the direct one, rounding apart."""
    return int(np.sum(matrix[:, :, None] + matrix < matrix[:, None] - 0.01)) // 2

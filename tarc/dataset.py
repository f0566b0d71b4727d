"""The one shape that every example and every table takes before it is clustered."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

NO_CLASS = -1
"""Truth of a point that has none (an outlier, a blank label). Scores leave such points out."""


@dataclass(frozen=True, eq=False)
class DataSet:
    name: str
    points: np.ndarray
    """(n, d) finite float64."""
    feature_names: tuple[str, ...]
    truth: np.ndarray | None = None
    """(n,) integers that index `class_names`, or NO_CLASS."""
    class_names: tuple[str, ...] = ()
    image_shape: tuple[int, int] | None = None
    """Set when each row is a picture."""
    row_names: Sequence[str] | None = None
    """What each point is called. Its `repr` must tell any two contents apart, as a tuple's does."""
    distances: np.ndarray | None = None
    """(n, n), if the data are distances. `points` then only approximate them, on made-up axes."""

    @property
    def is_distance_matrix(self) -> bool:
        return self.distances is not None

    @cached_property
    def digest(self) -> str:
        """A cache key over the whole content; Streamlit's own hash only samples large arrays."""
        digest = hashlib.sha256(np.ascontiguousarray(self.points).data)
        for array in self.truth, self.distances:
            if array is not None:
                digest.update(np.ascontiguousarray(array).data)
        labels = (self.name, self.points.shape, self.feature_names, self.class_names)
        digest.update(repr((labels, self.row_names)).encode())
        return digest.hexdigest()

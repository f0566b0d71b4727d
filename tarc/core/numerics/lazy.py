"""Two ways to work a value out only once."""

import functools
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

__all__ = ["cached_property", "remembering_last"]

_Out = TypeVar("_Out")

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        """Without the lock that Python 3.11 shares among all instances of a class.

        With it, one visitor's large spanning tree would stall everybody else's small one.
        """

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            return instance.__dict__.setdefault(self.attrname, self.func(instance))


def remembering_last(function: Callable[[np.ndarray], _Out]) -> Callable[[np.ndarray], _Out]:
    """`function`, answering at once when it is given the very same array twice running."""
    last: tuple[np.ndarray, _Out] | None = None

    def remembered(argument: np.ndarray) -> _Out:
        nonlocal last
        if last is None or last[0] is not argument:
            last = argument, function(argument)
        return last[1]

    return remembered

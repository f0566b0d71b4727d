"""Two ways to work a value out only once."""

import functools
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

__all__ = ["cached_property", "remembering_last"]

_In = TypeVar("_In")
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


def remembering_last(function: Callable[[_In], _Out]) -> Callable[[_In], _Out]:
    """`function`, answering at once when it is given the very same object twice running."""
    last: tuple[_In, _Out] | None = None

    def remembered(argument: _In) -> _Out:
        nonlocal last
        if last is None or last[0] is not argument:
            last = argument, function(argument)
        return last[1]

    return remembered

"""A `cached_property` that lets threads work on different objects at once.

Python 3.11's holds one lock for all instances of a class, so one visitor's large spanning tree
would stall everybody else's small one. Python 3.12 dropped the lock.
"""

import functools
import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            return instance.__dict__.setdefault(self.attrname, self.func(instance))


__all__ = ["cached_property"]

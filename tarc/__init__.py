"""Topology-aware clustering. The names in `__all__` are the whole public interface."""

from tarc.core.estimator import TARC, persistence_similarity
from tarc.core.literal import algorithm1
from tarc.core.robust.estimator import RobustTARC
from tarc.data.examples import load_example

__all__ = ["TARC", "RobustTARC", "algorithm1", "load_example", "persistence_similarity"]

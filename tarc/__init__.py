"""Topology-aware clustering. The names in `__all__` are the whole public interface."""

from tarc.core.estimators.repaired import TARC, persistence_similarity
from tarc.core.estimators.robust import RobustTARC
from tarc.core.solvers.literal import algorithm1
from tarc.examples.catalogue import load_example

__all__ = ["TARC", "RobustTARC", "algorithm1", "load_example", "persistence_similarity"]

"""Curves, and a fit's history as curves."""

from collections.abc import Sequence
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from tarc.core.solvers.history import History
from tarc.figures.panels.scenes import Axis, Curve, CurvesScene, Dash, Look
from tarc.figures.style import ACCENT, GRAPH_COLOUR, GREY, KMEANS_COLOUR

ITERATIONS: Axis = {"title": "iteration", "whole": True}


def curve(
    name: str, y: ArrayLike, colour: str, x: ArrayLike | None = None, **look: Unpack[Look]
) -> Curve:
    """Over `x`, or 0, 1, 2…"""
    y = np.asarray(y, dtype=float)
    x = np.arange(len(y)) if x is None else np.asarray(x, dtype=float)
    return {"name": name, "x": x, "y": y, "colour": colour, **look}


def curves_scene(curves: Sequence[Curve], x: Axis, y: Axis | None = None) -> CurvesScene:
    """The ends of an axis default to the curves'."""
    return {
        "kind": "curves",
        "curves": curves,
        "x": _spanning([each["x"] for each in curves], x),
        "y": _spanning([each["y"] for each in curves], y or {}),
    }


def objective_scene(history: History) -> CurvesScene:
    curves = [
        curve("objective", history.objective, ACCENT, width=3),
        curve("graph cut", history.graph_term, GRAPH_COLOUR, dash="dash"),
        curve("K-means", history.kmeans_term, KMEANS_COLOUR, dash="dot"),
    ]
    if not np.array_equal(history.realised_objective, history.objective):
        curves.insert(0, curve("as sampled", history.realised_objective, GREY, width=1))
    return curves_scene(curves, ITERATIONS)


def change_scene(history: History) -> CurvesScene:
    """How far C, μ and L move in each iteration; a log axis has no place for the zeros."""
    changes: tuple[tuple[np.ndarray, str, str, Dash], ...] = (
        (history.change_C, "memberships C", ACCENT, "solid"),
        (history.change_mu, "centres μ", KMEANS_COLOUR, "dot"),
        (history.change_L, "graph L", GRAPH_COLOUR, "dash"),
    )
    curves = [
        curve(name, np.where(values > 1e-14, values, np.nan), colour, dash=dash)
        for values, name, colour, dash in changes
    ]
    return curves_scene(curves, ITERATIONS, {"log": True})


def _spanning(columns: list[np.ndarray], axis: Axis) -> Axis:
    values = np.concatenate(columns)
    values = values[np.isfinite(values)]
    if axis.get("log"):
        low, high = (values.min(), values.max()) if len(values) else (1, 1)
        high = high if high > low else 10 * low
    else:
        low, high = values.min(initial=0), values.max(initial=0)
        high = high if high > low else low + 1
    return Axis(low=float(low), high=float(high)) | axis

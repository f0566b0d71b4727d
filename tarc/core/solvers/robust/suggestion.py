"""Suggest the number of clusters from the pruned barcode and the walk."""

from dataclasses import dataclass

import numpy as np

from tarc.core.cloud import Cloud
from tarc.core.geometry.sites import Sites, sites_of
from tarc.core.holes.groups import count_shapes
from tarc.core.solvers.robust.fragments import Fragments
from tarc.core.solvers.robust.starts import merges
from tarc.core.structure import has_structure
from tarc.core.tuning import TUNING, Tuning

_MOST_ALTERNATIVES = 2


@dataclass(frozen=True)
class Suggestion:
    n_clusters: int
    clear: bool
    """Whether any structure stands out of the data. If not, k is only the best guess."""
    alternatives: tuple[int, ...] = ()
    """Up to two other good values, the better first: coarser or finer levels of the groups."""


def suggest_clusters(cloud: Cloud, tuning: Tuning = TUNING, homology: int = 0) -> Suggestion:
    """The k after which the barcode, the walk's spectrum and its merges have the widest gaps.

    It shares its neighbours and tree with `fit_robust` on the same cloud. With `homology`, loops
    and voids count the clusters if they make two shapes or more.
    """
    if shapes := count_shapes(cloud, homology):
        return Suggestion(shapes, True, tuple({count_shapes(cloud, homology, False)} - {0, shapes}))
    sites = sites_of(cloud, tuning)
    fragments = Fragments(sites, tuning.most_suggested)
    most = min(
        tuning.most_suggested, max(cloud.n // tuning.rows_per_cluster, 2), len(fragments.mass) - 1
    )
    if most < 2:
        return Suggestion(min(2, sites.count), clear=False)
    counts = np.arange(2, most + 1)
    even_gaps = _barcode_gaps(sites, counts, tuning.even_floor)
    uneven_gaps = _barcode_gaps(sites, counts, tuning.low_floor)
    spectrum = np.log(fragments.spectrum() + 1 / cloud.n + tuning.least_eigenvalue)
    flows, smallest = _merging(fragments, cloud.n)
    evidence = [
        np.log(even_gaps.clip(1, tuning.ample_gap)),
        np.log(uneven_gaps.clip(1, tuning.ample_gap)),
        # Eigenvalues crowd together as k grows, and a gap there tells more.
        (spectrum[counts] - spectrum[counts - 1]) * np.log(counts),
        np.log(flows[counts + 1] / flows[counts]),
        np.log(smallest[counts] * counts / cloud.n),
    ]
    scores = np.dot(tuning.evidence_weights, evidence)
    best, *others = np.argsort(-scores, kind="stable")
    if not has_structure(cloud):
        return Suggestion(int(counts[best]), clear=False)
    close = tuning.alternative_share * abs(scores[best])
    good = [i for i in others if even_gaps[i] >= tuning.alternative_gap or scores[i] >= close]
    return Suggestion(int(counts[best]), True, tuple(counts[good[:_MOST_ALTERNATIVES]].tolist()))


def _barcode_gaps(sites: Sites, counts: np.ndarray, floor: float) -> np.ndarray:
    return np.array([sites.tree.gap(k, max(floor * sites.n_rows / k, 3)) for k in counts.tolist()])


def _merging(fragments: Fragments, n: int) -> tuple[np.ndarray, np.ndarray]:
    """For each number of groups left, the flow between the closest two, and the smallest's rows."""
    mass = fragments.mass.copy()
    flows, smallest = np.zeros((2, len(mass) + 1))
    for done, (a, b, flow) in enumerate(merges(fragments.valley_flow(), fragments.mass)):
        flows[len(mass) - done], smallest[len(mass) - done] = flow + 1 / n**2, mass.min()
        mass[a], mass[b] = mass[a] + mass[b], np.inf
    return flows, smallest

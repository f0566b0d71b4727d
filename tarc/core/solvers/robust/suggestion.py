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
    spectrum = np.log(fragments.spectrum() + 1 / cloud.n + tuning.least_leak)
    flows, smallest, modularity = _merging(fragments, cloud.n)
    evidence = [
        even_gaps := _barcode_gaps(sites, counts, tuning.even_floor),
        _barcode_gaps(sites, counts, tuning.low_floor),
        # Eigenvalues crowd together as k grows, and a gap there tells more.
        (spectrum[counts] - spectrum[counts - 1]) * np.log(counts),
        np.log(flows[counts + 1] / flows[counts]),
        np.log(smallest[counts] * counts / cloud.n),
    ]
    if sites.table:  # whose groups touch, so that gaps alone would mostly say 2
        evidence.append(tuning.modularity_weight * np.log(modularity[counts] / modularity.max()))
    scores = np.sum(evidence, axis=0)
    best, *others = np.argsort(-scores, kind="stable")
    if not has_structure(cloud):
        return Suggestion(int(counts[best]), clear=False)
    close = scores >= tuning.alternative_share * abs(scores[best])
    good = [i for i in others if close[i] or even_gaps[i] >= np.log(tuning.ample_gap) / 2]
    return Suggestion(int(counts[best]), True, tuple(counts[good[:_MOST_ALTERNATIVES]].tolist()))


def _barcode_gaps(sites: Sites, counts: np.ndarray, floor: float) -> np.ndarray:
    gaps = [sites.tree.gap(k, max(floor * sites.n_rows / k, 3)) for k in counts.tolist()]
    return np.log(np.clip(gaps, 1, sites.tuning.ample_gap))


def _merging(fragments: Fragments, n: int) -> np.ndarray:
    """Three rows, with an entry for each number of groups left as the fragments merge.

    They are the flow between the closest two groups, the rows of the smallest, and the modularity:
    how much more of the walk stays inside the groups than would by chance.
    """
    shares, joint = fragments.mass / n, fragments.flow / n
    levels = np.zeros((3, len(shares) + 1))
    for done, (a, b, flow) in enumerate(merges(fragments.valley_flow(), fragments.mass)):
        modularity = max(np.trace(joint) - shares @ shares, 1 / n)
        levels[:, len(shares) - done] = flow + 1 / n**2, n * shares[shares > 0].min(), modularity
        for merged in shares, joint, joint.T:
            merged[a] += merged[b]
            merged[b] = 0
    return levels

"""RobustTARC with one part switched off at a time."""

from contextlib import AbstractContextManager, nullcontext
from typing import Any
from unittest.mock import patch

import numpy as np

from tarc.core.geometry import sites
from tarc.core.priors import mixture, walk
from tarc.core.priors.mixture import Mixture
from tarc.core.solvers.robust import partition, selection, starts
from tarc.core.solvers.robust.partition import Partition

_merged = starts.merged_fragments

ABLATIONS: dict[str, AbstractContextManager[Any]] = {
    "Nothing": nullcontext(),
    "Trust in a decisive barcode": patch.object(starts, "decisive_cut", lambda *_: None),
    "The Gaussian mixture": patch.object(Mixture, "explains_data", lambda _: False),
    "The mixture's test (always trusted)": patch.object(Mixture, "explains_data", lambda _: True),
    "Allowing for rounded columns": patch.object(
        mixture, "rounding_steps", lambda sites: np.zeros(sites.points.shape[1])
    ),
    "Tree cuts as starts": patch.object(starts, "tree_cuts", lambda *_: []),
    "Merged fragments as starts": patch.object(
        starts, "merged_fragments", lambda sites, k: starts.tree_cuts(sites, k)
    ),
    "Merging by valley flow": patch.object(
        starts, "merged_fragments", lambda sites, k: _merged(sites, k)[:1]
    ),
    "The valley discount in comparing starts": patch.object(partition, "VALLEY_POWER", 0),
    "Edge weights in the walk": patch.object(walk, "DECAY", 0.0),
    "Mutual reachability": patch.object(sites, "CORE_NEIGHBOURS", 0),
    "Persistence where it is not decisive": patch.object(selection, "MINOR_SHARE", 0.0),
    "The descent": patch.object(Partition, "improved", lambda self, *_: self),
}

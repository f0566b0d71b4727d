"""RobustTARC with one part switched off at a time."""

from math import inf

from tarc.core.tuning import Tuning

ABLATIONS = {
    "Nothing": Tuning(),
    "Trust in a decisive barcode": Tuning(decisive_gap=inf),
    "The Gaussian mixture": Tuning(max_noise=-inf),
    "The mixture's test (always trusted)": Tuning(
        max_noise=inf, max_looseness=inf, max_evenness=inf
    ),
    "Allowing for rounded columns": Tuning(rows_per_value=inf),
    "Tree cuts as starts": Tuning(tree_cuts=False),
    "Merged fragments as starts": Tuning(merging_powers=()),
    "Merging by valley flow": Tuning(merging_powers=(0,)),
    "The valley discount in comparing starts": Tuning(valley_power=0),
    "Edge weights in the walk": Tuning(decay=0),
    "Mutual reachability": Tuning(core_neighbours=0),
    "Persistence where it is not decisive": Tuning(minor_share=0),
    "The descent": Tuning(descends=False),
}

"""RobustTARC with one part switched off at a time."""

from math import inf

from tarc.core.tuning import Tuning

ABLATIONS = {
    "Nothing": Tuning(),
    "Trust in a decisive barcode": Tuning(decisive_gap=inf),
    "The Gaussian mixture": Tuning(max_noise=-inf),
    "The mixture's test": Tuning(max_noise=inf, max_looseness=inf, max_evenness=inf),
    "Allowing for rounded columns": Tuning(rows_per_value=inf),
    "Shortening their steps": Tuning(longest_step=inf),
    "The K-means term's weight for them": Tuning(blindness=0),
    "Reducing to 50 axes (200 instead)": Tuning(dimensions=200),
    "Evening out": Tuning(evening_power=0),
    "Log-polar coordinates": Tuning(log_polar=False),
    "Comparing starts by information": Tuning(by_information=False),
    "Its discount for leaking": Tuning(cleanness_power=0),
    "Settling the starts": Tuning(settling_steps=0),
    "Tree cuts as starts": Tuning(tree_cuts=False),
    "Merged fragments as starts": Tuning(merging_powers=()),
    "Merging by valley flow": Tuning(merging_powers=(0,)),
    "The valley discount in comparing starts": Tuning(valley_power=0),
    "Edge weights in the walk": Tuning(decay=0),
    "Mutual reachability": Tuning(core_neighbours=0),
    "Persistence where it is not decisive": Tuning(minor_share=0),
    "The descent": Tuning(descends=False),
}

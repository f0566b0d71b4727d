"""Every constant that shapes RobustTARC's answer. docs/robust.md says what each part earns."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    """One setting for all data. Floors are shares of an average cluster, n / k rows."""

    # The view in which neighbours are sought
    dimensions: int = 50
    """Wider data is put on this many principal axes."""
    sparse_share: float = 0.1
    """Wide rows with fewer non-zeros than this are compared by cosine in all their columns."""
    many_dimensions: float = 5
    """Where neighbours differ in more directions than this, the view is evened out."""
    evening_sample: int = 2_000
    evening_neighbours: int = 5
    evening_power: float = 1.0
    """A direction with v times the average variance between neighbours shrinks by v to this power.
    It is above ½ because neighbours are chosen for differing little."""
    log_polar: bool = True
    polar_softening: float = 0.3
    """No point counts as nearer the centre than this share of the median distance."""
    rows_per_value: float = 4
    """A column counts as rounded if its values repeat at least this often, on average."""
    longest_step: float = 0.5
    """A rounded column's step is shortened to this many spacings, lest it cut sheets."""

    # The neighbours and the walk
    neighbours: int = 10
    exact_points: float = 10_000
    compared: int = 6_000
    """Beyond `exact_points` in many dimensions, a point is compared with only so many others."""
    core_neighbours: int = 3
    """A tree edge is never shorter than either end's mean distance to this many neighbours."""
    decay: float = 2.0
    """A step of one usual spacing weighs exp(−decay)."""
    self_weight: float = 0.3
    balancing_steps: int = 10

    # The barcode
    pruning_floor: float = 1 / 3
    """A bar is kept if both its sides hold this much."""
    bars_per_cluster: int = 3
    decisive_floor: float = 0.05
    decisive_gap: float = 1.2
    """The barcode is decisive if its (k − 1)th bar above that floor is this many times the next."""
    even_floor: float = 0.4
    """The smallest piece of an even cut of the tree, which a decisive one must be."""
    major_share: float = 0.9
    minor_share: float = 0.1
    """The persistence part's share of the prior where the barcode is decisive, and elsewhere."""

    # The starts
    sample: int = 5_000
    """Points that K-means and the search for rounded columns look at."""
    kmeans_runs: int = 10
    kmeans_trial_steps: int = 4
    kmeans_steps: int = 50
    tree_cuts: bool = True
    fragments: int = 200
    fragment_floor: float = 0.45
    """The smallest fragment, as a share of an average one."""
    merging_powers: tuple[float, ...] = (0, 2)
    """Fragments are merged once for each: flow through sparse ground is discounted by this power
    of the ratio of spacings."""
    valley_power: float = 2
    """The same discount, when starts are compared."""
    least_leak: float = 0.002
    """Added to each cluster's leak, so that of two clean cuts the more even one wins."""
    by_information: bool = True
    """Whether starts in many dimensions are compared by information instead."""
    cleanness_power: float = 2
    """Information is scaled by this power of its share of the labels' entropy."""
    blindness: float = 8
    """The K-means term then gains this weight, times the variance's share in shortened columns."""
    settling_steps: int = 2
    """How often each start's labels are put to the vote of the walk, in many dimensions."""
    descends: bool = True

    # The Gaussian mixture
    mixture_sample: int = 4_000
    mixture_dimensions: tuple[int, int] = (10, 32)
    """It sees k dimensions, but no fewer and no more than these."""
    mixture_steps: int = 50
    mixture_tolerance: float = 3e-4
    starting_noise: float = 0.03
    imagined_rows: float = 0.25
    """Rows of the pooled variance that steady each full Gaussian."""
    even_rows: float = 20
    """Counted into each round Gaussian's share, so that on few rows they behave like K-means."""
    draws: int = 1_500
    max_noise: float = 0.3
    max_looseness: float = 0.05
    """How much further apart the mixture's own draws may lie than the data, as a log ratio."""
    max_evenness: float = 0.25
    """How much closer their nearest neighbours may be: a random sample is never evenly spaced."""
    least_information: float = 0.7
    """In many dimensions, its labels must carry this share of the merged fragments' information."""
    touching_leak: float = 1.0
    agreement: float = 0.9
    """Against a decisive barcode, the mixture is tried only if the walk carries more than
    `touching_leak` rows between the pieces, and must keep this share of the labels."""

    # The suggested k
    most_suggested: int = 50
    rows_per_cluster: int = 5
    evidence_weights: tuple[float, ...] = (1.5, 1, 1, 0.75, 1)
    """Of the logs of: the barcode's gap above `pruning_floor` and above `decisive_floor`, the
    spectrum's gap, the gap in the merges' flow, and the smallest group's share of an average."""
    ample_gap: float = 2.0
    """A wider gap in the barcode counts no more, or the coarsest level would always win."""
    least_eigenvalue: float = 0.003
    """Added to each, for the same reason."""
    alternative_gap: float = 1.4
    alternative_share: float = 0.7
    """Another k is offered if it has that gap in the barcode, or this share of the best score."""

    # Probabilities and outlier scores
    belonging_steps: int = 4
    outlier_power: int = 8
    """A probability is scaled by 1 − the outlier score to this power."""
    crowd: int = 20
    usual_pull: float = 0.35
    """The most, as a log ratio, that a cluster's usual spacing is drawn towards the data's."""


TUNING = Tuning()

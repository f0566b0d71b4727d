"""The catalogue of example data sets. Adding one is one entry in EXAMPLES."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from tarc.dataset import NO_CLASS, DataSet
from tarc.examples import holes, real, shapes
from tarc.refusal import Refusal

MIN_POINTS = 20
MAX_POINTS = 200_000

Draw = Callable[[int, float, np.random.Generator], DataSet]


@dataclass(frozen=True)
class Hint:
    """What to try with T-ARC, and what happens then. tests/examples/test_hints.py checks each."""

    text: str
    moves: dict[str, float | str] = field(default_factory=dict, hash=False)
    """The settings that it asks for."""


@dataclass(frozen=True)
class Example:
    title: str
    about: str
    hint: Hint
    draw: Draw
    k: int
    n: int
    sigma: float = 0.0
    max_sigma: float = 1.0
    max_n: int = MAX_POINTS
    real: bool = False


def _shape(shape: Callable[[int, float, np.random.Generator], shapes.Sample], *names: str) -> Draw:
    def draw(n: int, sigma: float, rng: np.random.Generator) -> DataSet:
        points, truth = shape(n, sigma, rng)
        return DataSet(
            "", points, ("x", "y", "z")[: points.shape[1]], truth if names else None, names
        )

    return draw


def _real(load: Callable[[int, np.random.Generator], DataSet]) -> Draw:
    return lambda n, sigma, rng: real.with_noise(load(n, rng), sigma, rng)


_MOONS = ("Upper moon", "Lower moon")
_ROBUST = Hint("change the method to RobustTARC, which misplaces fewer.", {"method": "robust"})

# The keys are in share links and on the command line, so they never change.
# fmt: off
EXAMPLES = {
    "moons": Example(
        "Two moons", "Two interleaved half circles, which K-means cuts across.",
        Hint("raise the noise σ to 0.08, and the moons no longer stand out.", {"sigma": 0.08}),
        _shape(shapes.moons, *_MOONS), k=2, n=160, sigma=0.02, max_sigma=0.15),
    "two_sets": Example(
        "Two sets", "Two round clouds, which overlap as the noise grows.",
        Hint("set σ to 0.25, then lower λμ to 0.001: overlap misleads the prior.",
             {"sigma": 0.25, "lambda_mu": 0.001}),
        _shape(shapes.two_sets, "Lower set", "Upper set"), k=2, n=160, sigma=0.05, max_sigma=0.3),
    "spirals": Example(
        "Two spirals", "Two arms that wind around each other.",
        Hint("raise λμ to 1 and watch K-means take over.", {"lambda_mu": 1.0}),
        _shape(shapes.spirals, "First arm", "Second arm"), k=2, n=120, sigma=0.03, max_sigma=1.0),
    "eights": Example(
        "Two eights", "Four circles that touch in pairs.",
        Hint("lower λμ to 0.005, and four clusters collapse into two.", {"lambda_mu": 0.005}),
        _shape(shapes.eights, "Upper left", "Lower left", "Upper right", "Lower right"),
        k=4, n=160, sigma=0.01, max_sigma=0.06),
    "chain_link": Example(
        "Chain-link (3-D)", "Two rings that touch at one point; one is sparser and noisier.",
        Hint("drag the picture to turn it."),
        _shape(shapes.chain_link, "Dense ring", "Sparse ring"),
        k=2, n=160, sigma=0.03, max_sigma=0.15),
    "interlocked": Example(
        "Interlocked rings (3-D)", "Two rings that pass through each other without touching.",
        Hint("change the prior to Euclidean, and both rings get cut.", {"prior": "euclidean"}),
        _shape(shapes.interlocked_rings, "Dense ring", "Sparse ring"),
        k=2, n=160, sigma=0.03, max_sigma=0.15),
    "rings": Example(
        "Nested rings", "One ring inside another, with the same centre.",
        _ROBUST,
        _shape(shapes.rings, "Inner ring", "Outer ring"), k=2, n=180, sigma=0.015, max_sigma=0.1),
    "spectacles": Example(
        "Spectacles", "A large and a small ring, joined by a strut.",
        Hint("change the prior to With loops, and the rings part from the strut.", {"homology": 1}),
        _shape(holes.spectacles, "Large ring", "Small ring", "Strut"),
        k=3, n=180, sigma=0.008, max_sigma=0.05),
    "theta": Example(
        "Divided ring", "Two arcs, and a wall between them that lies on both loops.",
        Hint("change the prior to With loops, and the wall parts from the arcs.", {"homology": 1}),
        _shape(holes.theta, "Upper arc", "Lower arc", "Wall"),
        k=3, n=200, sigma=0.008, max_sigma=0.06),
    "ball_and_hoop": Example(
        "Ball and hoop (3-D)", "A hollow ball inside a wide hoop, which it touches.",
        Hint("change the prior to With loops and voids, and the ball parts from the hoop.",
             {"homology": 2}),
        _shape(holes.ball_and_hoop, "Ball", "Hoop"), k=2, n=300, sigma=0.02, max_sigma=0.2),
    "uneven_blobs": Example(
        "Uneven blobs", "One wide cloud beside two small, tight ones.",
        _ROBUST,
        _shape(shapes.uneven_blobs, "Wide", "Upper small", "Lower small"),
        k=3, n=200, sigma=0.1, max_sigma=0.3),
    "bridge": Example(
        "Bridge", "Two clouds joined by a thin line of points, which are not scored.",
        Hint("look for the two clouds in the barcode: the bridge hides their gap."),
        _shape(shapes.bridge, "Left", "Right"), k=2, n=160, sigma=0.06, max_sigma=0.3),
    "moons_far_point": Example(
        "Moons and a far point", "The two moons and one distant point, which is not scored.",
        _ROBUST,
        _shape(shapes.moons_with_far_point, *_MOONS), k=2, n=161, sigma=0.02, max_sigma=0.15),
    "moons_outliers": Example(
        "Moons with outliers", "The two moons with 5% scattered points, which are not scored.",
        _ROBUST,
        _shape(shapes.moons_with_outliers, *_MOONS), k=2, n=168, sigma=0.02, max_sigma=0.15),
    "noise": Example(
        "Pure noise", "Points spread at random over a square: there is nothing to find.",
        Hint("press New sample: each one gets split, though no groups stand out.", {"seed": 1}),
        _shape(shapes.pure_noise), k=2, n=160, max_sigma=0.3),
    "fashion": Example(
        "Fashion-MNIST", "Photographs of trousers, sneakers and bags, 28 × 28 pixels (Zalando).",
        Hint("raise σ to 1: the pictures turn grainy, but the clusters hold.", {"sigma": 1.0}),
        _real(real.fashion), k=3, n=150, max_n=3_000, real=True),
    "iris": Example(
        "Iris", "Four measurements of three species of iris (Anderson and Fisher).",
        Hint("point at the second bar: it is one whole species. The other two touch."),
        _real(real.iris), k=3, n=150, max_n=150, real=True),
    "wine": Example(
        "Wine", "Thirteen standardised chemical measurements of three cultivars (Forina et al.).",
        _ROBUST,
        _real(real.wine), k=3, n=178, max_n=178, real=True),
    "digits": Example(
        "Digits", "Handwritten digits, 8 × 8 pixels (Alpaydin and Kaynak).",
        _ROBUST,
        _real(real.digits), k=10, n=600, max_n=1_797, real=True),
    "fertility": Example(
        "Countries' births",
        "Births per woman in 189 countries and territories, 1960 to 2010 (World Bank, CC BY 4.0).",
        Hint("open Clusters, and see in which of them births fell the most."),
        _real(real.fertility), k=3, n=189, max_n=189, real=True),
}
# fmt: on


def make_example(
    key: str, *, n: int | None = None, sigma: float | None = None, seed: int = 55
) -> DataSet:
    """Draw an example; n and σ default to its own."""
    if key not in EXAMPLES:
        raise Refusal(f"There is no data set {key!r}. Choose from {', '.join(EXAMPLES)}.")
    example = EXAMPLES[key]
    n = example.n if n is None else n
    sigma = example.sigma if sigma is None else sigma
    if not MIN_POINTS <= n <= example.max_n:
        raise Refusal(
            f"{example.title} has from {MIN_POINTS} to {example.max_n:,} points, not {n:,}."
        )
    if not 0 <= sigma < np.inf:
        raise Refusal(f"The noise σ must be a finite number of at least 0, not {sigma}.")
    return replace(example.draw(n, sigma, np.random.default_rng(seed)), name=example.title)


def load_example(
    name: str, *, n: int | None = None, sigma: float | None = None, seed: int = 55
) -> tuple[np.ndarray, np.ndarray]:
    """One of the app's data sets.

    Parameters
    ----------
    name : str
        Such as "moons". An unknown name raises an error that lists the names.
    n : int, default=None
        The number of points; by default the example's own.
    sigma : float, default=None
        The noise σ; by default the example's own. On real data it is added, as a share of the
        columns' typical spread.
    seed : int, default=55
        Seeds the sample.

    Returns
    -------
    X : ndarray of shape (n, n_features)
        The points.
    truth : ndarray of shape (n,)
        The true classes, with −1 for a point that has none.

    Examples
    --------
    >>> from tarc import load_example
    >>> X, truth = load_example("chain_link", n=200)
    >>> X.shape, sorted(set(truth.tolist()))
    ((200, 3), [0, 1])
    """
    data = make_example(name, n=n, sigma=sigma, seed=seed)
    return data.points, np.full(len(data.points), NO_CLASS) if data.truth is None else data.truth

"""How often the verdict sees structure: python -m benchmarks.structure"""

from collections.abc import Callable

import numpy as np

from tarc.core.cloud import Cloud
from tarc.core.structure import has_structure
from tarc.examples.catalogue import EXAMPLES, make_example

NOISE_SEEDS = 200
EXAMPLE_SEEDS = 20
# Rows, and each column's spread.
SHAPES: list[tuple[int, list[float]]] = [
    (20, [1, 1]),
    (40, [1]),
    (40, [1] * 10),
    (160, [1]),
    (160, [1, 1]),
    (160, [1, 0.1]),
    (160, [1, 1, 1]),
    (160, [1, 0.5, 0.2, 0.1, 0.1]),
    (100, [1] * 200),
    (600, [1, 1]),
    (1_000, [1] * 10),
    (10_000, [1, 1]),
]
NOISES: dict[str, Callable[[np.random.Generator, tuple[int, int]], np.ndarray]] = {
    "Uniform": lambda rng, shape: rng.random(shape),
    "Gaussian": lambda rng, shape: rng.standard_normal(shape),
    "Ratings from 1 to 5": lambda rng, shape: rng.integers(1, 6, shape).astype(float),
    "Log-normal": lambda rng, shape: rng.lognormal(size=shape),
}


def main() -> None:
    print("| Noise | Samples | Structure seen | In the worst shape |\n| --- | --- | --- | --- |")
    for name, draw in NOISES.items():
        rng = np.random.default_rng(1)
        shares = [
            np.mean(
                [
                    has_structure(Cloud(draw(rng, (n, len(spreads))) * spreads))
                    for _ in range(NOISE_SEEDS)
                ]
            )
            for n, spreads in SHAPES
        ]
        n, spreads = SHAPES[int(np.argmax(shares))]
        worst = f"{max(shares):.0%} ({n:,} × {len(spreads)})"
        print(f"| {name} | {len(SHAPES) * NOISE_SEEDS:,} | {np.mean(shares):.1%} | {worst} |")
    print("\n| Example | Structure seen |\n| --- | --- |")
    for key, example in EXAMPLES.items():
        samples = (make_example(key, seed=seed) for seed in range(EXAMPLE_SEEDS))
        share = np.mean([has_structure(Cloud(data.points)) for data in samples])
        print(f"| {example.title} | {share:.0%} |")


if __name__ == "__main__":
    main()

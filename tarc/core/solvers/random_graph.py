"""Monte Carlo draws of the block model's graph."""

import numpy as np
from scipy.sparse import csr_array

GRAPHS_PER_DRAW = 30


def mean_adjacency(
    probabilities: np.ndarray, rng: np.random.Generator, graphs: int = GRAPHS_PER_DRAW
) -> csr_array:
    """The mean of `graphs` undirected Bernoulli graphs without loops."""
    upper = csr_array(rng.binomial(graphs, np.triu(probabilities, 1))) / graphs
    return upper + upper.T

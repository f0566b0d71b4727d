"""One run, baselines, scores, comparisons, sweeps and the paper's tables."""

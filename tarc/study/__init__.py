"""Settings, one run, baselines, scores, sweeps and the experiments of the paper."""

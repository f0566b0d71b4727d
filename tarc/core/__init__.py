"""Arrays in, arrays out: trees, priors, the block model, solvers and estimators."""

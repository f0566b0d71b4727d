"""Written against release 0.1.0, and run there. Never edit it."""

import numpy as np
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from tarc import TARC, RobustTARC, algorithm1, load_example, persistence_similarity

X, truth = load_example("spirals", n=120, sigma=0.03, seed=3)
model = TARC(
    n_clusters=2,
    prior="persistence",
    lambda_mu=0.05,
    radius=0.05,
    tau=0.01,
    graph="expected",
    b_update="worst_case",
    init="random",
    random_state=3,
).fit(X)
assert adjusted_rand_score(truth, model.labels_) == 1
assert (model.predict(X) == model.labels_).all()

robust = RobustTARC("auto", lambda_mu=0.01, radius=0.01, tau=0.01, b_update="paper").fit(X)
literal = algorithm1(X, 2, threshold=None, max_iter=3)
for fitted in (model, robust, literal):
    assert fitted.cluster_centers_.shape == (fitted.n_clusters_, 2)
    assert fitted.b_max_ > 0
    history = fitted.history_
    assert np.allclose(history.objective, history.graph_term + history.kmeans_term)
    for name in ("realised_objective", "b", "gamma", "change_C", "change_mu", "change_L"):
        assert len(getattr(history, name)) == len(history.objective)
    assert history.labels.shape == (len(history.label_steps), len(history.label_rows))
assert robust.n_iter_ == len(robust.history_.objective) - 1

assert persistence_similarity(np.array([[0.0], [1.0], [5.0]]))[0].tolist() == [1, 0.75, 0]
X, truth = load_example("two_sets")
assert np.allclose(X[0], [0.342113066, 0.151194441])
own_prior = TARC(2, prior="precomputed").fit(X, similarity=rbf_kernel(X, gamma=100))
assert adjusted_rand_score(truth, own_prior.labels_) == 1

X, truth = make_blobs(12_000, 20, centers=4, random_state=0)
labels = make_pipeline(StandardScaler(), RobustTARC(4)).fit_predict(X)
assert adjusted_rand_score(truth, labels) > 0.99

try:
    TARC(n_clusters=0).fit(X)
except ValueError as refusal:
    assert "n_clusters" in str(refusal)
else:
    raise AssertionError("bad arguments raise ValueError")

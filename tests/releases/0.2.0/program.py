"""Written against release 0.2.0, and run there. Never edit it."""

import numpy as np
from scipy.sparse import csr_matrix
from scipy.spatial.distance import cdist
from sklearn.metrics import adjusted_rand_score

from tarc import TARC, RobustTARC, load_example

X, truth = load_example("moons_outliers")
model = RobustTARC(n_clusters=2, metric="euclidean", homology=0).fit(X)
assert adjusted_rand_score(truth[truth >= 0], model.labels_[truth >= 0]) == 1
assert model.outlier_scores_[truth < 0].mean() > model.outlier_scores_[truth >= 0].mean()
assert ((model.probabilities_ >= 0) & (model.probabilities_ <= 1)).all()

X, truth = load_example("moons")
by_distance = RobustTARC(2, metric="precomputed").fit(cdist(X, X))
assert adjusted_rand_score(truth, by_distance.labels_) == 1
assert (by_distance.predict(cdist(X[:5], X)) == by_distance.labels_[:5]).all()

# Texts of 30 words, each from the 300 words of one of three topics.
rng = np.random.default_rng(0)
topics = np.arange(12_000) % 3
words = 300 * topics[:, None] + rng.integers(300, size=(len(topics), 30))
rows = np.repeat(np.arange(len(topics)), 30)
counts = csr_matrix((np.ones(words.size), (rows, words.ravel())))
by_angle = RobustTARC(3, metric="cosine").fit(counts)
assert adjusted_rand_score(topics, by_angle.labels_) > 0.99
assert (by_angle.predict(counts[:30]) == by_angle.labels_[:30]).all()

X, truth = load_example("eights")
for estimator in (TARC(4, homology=1), RobustTARC(4, homology=1)):
    assert adjusted_rand_score(truth, estimator.fit_predict(X)) > 0.7

"""How firmly each row belongs to its cluster, and how much of an outlier it is.

Both take any clusterer's labels, from 0, and read RobustTARC's neighbours of the cloud.
"""

import numpy as np

from tarc.core.cloud import Cloud
from tarc.core.geometry.sites import sites_of


def probabilities(cloud: Cloud, labels: np.ndarray) -> np.ndarray:
    """(n,) from 0 to 1: the chance that a short walk from the row ends in its own cluster."""
    sites = sites_of(cloud)
    amounts = np.zeros((sites.count, labels.max() + 1))
    np.add.at(amounts, (sites.of_row, labels), 1)
    return sites.walk.spread(amounts)[sites.of_row, labels].clip(0, 1)


def outlier_scores(cloud: Cloud, labels: np.ndarray) -> np.ndarray:
    """(n,) from 0 to 1: how much sparser the row's ground is than is usual in its cluster."""
    sites = sites_of(cloud)
    log_spacing = np.log(sites.spacing)[sites.of_row]
    usual = np.bincount(labels, log_spacing) / np.maximum(np.bincount(labels), 1)
    return 1 - 1 / (1 + np.exp(2 * (log_spacing - usual[labels] - np.log(2))))

"""Finding rows, and listing them."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tarc.profiles.names import Names, titles_of
from tarc.profiles.profile import Profile
from tarc.wording import unique_names

KINDS = {"all": "All", "doubtful": "Doubtful", "outlying": "Outlying"}
MOST_LISTED = 1_000
MOST_COLUMNS = 12
SCORES = ("Confidence", "Outlier score")


def find_rows(
    profile: Profile, names: Names, text: str = "", cluster: int | None = None, kind: str = "all"
) -> np.ndarray:
    """The rows of a kind whose name, category or cluster's name holds `text`. The most typical,
    doubtful or outlying come first."""
    fit = profile.run.fit
    if kind == "doubtful":
        rows = np.argsort(fit.probabilities, kind="stable")[: profile.doubtful.sum()]
    elif kind == "outlying":
        rows = np.argsort(-fit.outlier_scores, kind="stable")[: profile.outlying.sum()]
    else:
        rows = profile.by_typicality
    if cluster is not None:
        rows = rows[profile.labels[rows] == cluster]
    if not (text := text.strip()) or not len(rows):
        return rows

    def holding(texts: Names) -> np.ndarray:
        found = pc.match_substring(pa.array(texts, pa.string()), text, ignore_case=True)
        return np.flatnonzero(found.to_numpy(zero_copy_only=False))

    found = np.isin(profile.labels[rows], holding(names))
    found[holding(profile.row_names(rows))] = True
    for variable in profile.variables:
        if variable.levels:
            found |= np.isin(variable.values[rows], holding(variable.levels))
    return rows[found]


def member_table(profile: Profile, names: Names, rows: np.ndarray) -> pd.DataFrame:
    """The rows with their scores, and the columns that tell the clusters apart best."""
    fit = profile.run.fit
    variables = [
        profile.variables[place] for place in sorted(profile.traits.ranked()[:MOST_COLUMNS])
    ]
    columns = [
        profile.row_names(rows),
        np.array(titles_of(names, fit.n_clusters))[fit.labels[rows]],
        fit.probabilities[rows],
        fit.outlier_scores[rows],
        *(variable.at(rows) for variable in variables),
    ]
    headings = unique_names(["Row", "Cluster", *SCORES, *(each.title for each in variables)])
    return pd.DataFrame(dict(zip(headings, columns, strict=True)))

"""Everything that is said about one run's clusters. Each part is worked out when first used."""

import numpy as np

from tarc.core.cloud import cluster_means
from tarc.core.numerics.lazy import cached_property
from tarc.core.solvers.fit import Progress, no_progress
from tarc.examples.catalogue import EXAMPLES
from tarc.experiments.run import Run
from tarc.profiles import sentences
from tarc.profiles.contrasts import Contrasts, contrasts_of
from tarc.profiles.stability import stability_of
from tarc.profiles.variables import Variable, variables_of
from tarc.tables import Caution, Selection, check_result

DOUBTFUL_BELOW = 0.5
OUTLYING_ABOVE = 0.5
TRAITS_SAID = 2
_CELLS_AT_ONCE = 1_000_000


class Profile:
    def __init__(self, run: Run, selection: Selection | None = None) -> None:
        """`selection` is the table that the run's data came from."""
        self.run, self.labels = run, run.fit.labels
        self.selection = None if run.settings.edits else selection  # no longer the table's rows
        self.sizes = np.bincount(self.labels)
        self.stability: np.ndarray | None = None

    def measure_stability(self, progress: Progress = no_progress) -> np.ndarray:
        if self.stability is None:
            self.stability = stability_of(self.run, progress)
        return self.stability

    @cached_property
    def variables(self) -> list[Variable]:
        return variables_of(self.run.data, self.selection)

    @cached_property
    def contrasts(self) -> Contrasts:
        return contrasts_of(self.variables, self.labels)

    @cached_property
    def colours(self) -> list[int]:
        """Each cluster's colour, as on Explore."""
        return self.run.colours[np.unique(self.labels, return_index=True)[1]].tolist()

    @property
    def doubtful(self) -> np.ndarray:
        return self.run.fit.probabilities < DOUBTFUL_BELOW

    @property
    def outlying(self) -> np.ndarray:
        return self.run.fit.outlier_scores > OUTLYING_ABOVE

    @cached_property
    def by_typicality(self) -> np.ndarray:
        """All rows, nearest to their cluster's mean first, and doubtful and outlying ones last."""
        points = self.run.fit.cloud.points
        means, step = cluster_means(points, self.labels), max(_CELLS_AT_ONCE // points.shape[1], 1)
        distances = [
            np.square(points[at : at + step] - means[self.labels[at : at + step]]).sum(axis=1)
            for at in range(0, len(points), step)
        ]
        return np.lexsort((np.concatenate(distances), self.doubtful | self.outlying))

    def typical(self, cluster: int, count: int) -> np.ndarray:
        return self.by_typicality[self.labels[self.by_typicality] == cluster][:count]

    def ranked(self, cluster: int | None = None) -> list[int]:
        """The variables, those that best set apart the cluster, or any cluster, first."""
        merit = self.contrasts.strength + self.contrasts.telling
        merit = self.sizes @ merit if cluster is None else merit[cluster]
        speaks = [variable.speaks for variable in self.variables]
        return np.lexsort((-merit, np.logical_not(speaks))).tolist()

    def trait(self, cluster: int, place: int) -> str:
        """How one variable sets the cluster apart, or "" if it does not."""
        if not self.contrasts.telling[cluster, place]:
            return ""
        way = self.contrasts.way[cluster, place]
        return sentences.trait(self.variables[place], self.labels == cluster, way)

    @cached_property
    def sentences(self) -> list[str]:
        if len(self.sizes) == 1:
            return ["Every row is in this cluster, so there is nothing to compare it with."]
        return [self._sentence(cluster) for cluster in range(len(self.sizes))]

    @property
    def verdict(self) -> str:
        return sentences.verdict(self.run.has_structure, len(self.sizes))

    @property
    def source(self) -> str:
        """What an example is, with its credit."""
        example = EXAMPLES.get(self.run.settings.data)
        return example.about if example else ""

    @property
    def cautions(self) -> list[Caution]:
        if self.selection is None:
            return []
        return list(check_result(self.selection, None if self.run.settings.sigma else self.labels))

    def row_names(self, rows: np.ndarray) -> list[str]:
        names = self.run.data.row_names
        if names is None:
            return [f"point {row + 1}" for row in rows.tolist()]
        if isinstance(names, tuple | list):
            return [names[row] for row in rows.tolist()]
        return names[rows]  # type: ignore[call-overload]  # a table's names come faster in bulk

    def _sentence(self, cluster: int) -> str:
        telling = [i for i in self.ranked(cluster) if self.contrasts.telling[cluster, i]]
        features, others = (
            [i for i in telling if self.variables[i].is_feature == used][:TRAITS_SAID]
            for used in (True, False)
        )
        if self.run.data.image_shape:
            del features[1:]  # its pictures say more
        has_features = any(each.is_feature and each.speaks for each in self.variables)
        return sentences.cluster_sentence(
            [self.trait(cluster, place) for place in features] if has_features else None,
            [self.trait(cluster, place) for place in others],
            self.run.has_structure,
        )

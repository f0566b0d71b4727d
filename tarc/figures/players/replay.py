"""A fit's kept frames, in the colours of its result, with a sentence for each."""

from dataclasses import dataclass

import numpy as np

from tarc.experiments.run import Run, misplaced
from tarc.wording import counted


@dataclass(frozen=True, eq=False)
class Replay:
    steps: np.ndarray
    """(frames,) the iteration that each frame shows."""
    colours: np.ndarray
    """(frames, points) for the rows that the history tracks."""
    wrong: np.ndarray
    """(frames, points) true where a point's colour is not that of its true class."""
    sentences: list[str]
    note: str
    """What the frames leave out; empty if nothing."""


def replay_of(run: Run) -> Replay:
    history = run.fit.history
    colours = _colour_of_each_cluster(run)[history.labels]
    truth = None if run.data.truth is None else run.data.truth[history.label_rows]
    wrong = np.array([misplaced(truth, frame) for frame in colours])
    sentences = [_start(run)]
    for step, moved in zip(history.label_steps[1:], colours[1:] != colours[:-1], strict=True):
        change = counted(int(moved.sum()), "point") if moved.any() else "no point"
        sentences.append(f"Iteration {step}: {change} changed cluster.")
    if not np.isnan(run.accuracy):
        for frame, count in enumerate(wrong.sum(axis=1).tolist()):
            sentences[frame] += f" Misplaced (×): {count:,}." if count else " None is misplaced."
    sentences[-1] += " The fit has settled." if run.fit.converged else " The fit stops unsettled."
    note = ""
    if len(colours) < len(history.objective):
        note = f"{len(colours)} frames of the {len(history.objective) - 1} iterations were kept."
    return Replay(history.label_steps, colours, wrong, sentences, note)


def _colour_of_each_cluster(run: Run) -> np.ndarray:
    """Clusters that end up empty take colours that neither the result nor the truth uses."""
    used = max(int(run.colours.max()) + 1, len(run.data.class_names))
    colours = used - run.fit.n_clusters + np.arange(run.settings.k)
    colours[run.fit.labels] = run.colours
    return colours


def _start(run: Run) -> str:
    if run.settings.method == "robust":
        return "The start: the best of several first guesses, so little may be left to do."
    if run.settings.parameters.init == "k-means":
        return "The start: the K-means result."
    return "The start: points are dealt to the clusters at random."

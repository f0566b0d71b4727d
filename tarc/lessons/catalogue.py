"""Every lesson, in order. Adding one is an entry here, its claim, and assets/lessons/KEY.md."""

from tarc.lessons import claims
from tarc.lessons.lesson import Control, Lesson
from tarc.settings import Settings

_on = Settings().changed
_WEIGHTS = (0.003, 0.01, 0.02, 0.05, 0.07, 0.1, 0.15, 0.2, 0.5, 1.0)

# The keys and the controls' starts are in share links: they never change, and no range shrinks.
# fmt: off
LESSONS = {
    "shapes": Lesson(
        "Why K-means fails", "Why does K-means fail on shapes?", _on(data="moons"),
        Control("data", "moons", ("two_sets", "moons", "spirals"), route=("two_sets", "spirals")),
        claims.shapes, ("kmeans", "clusters"), in_tour=True),
    "discs": Lesson(
        "Growing discs", "How can a computer see a shape?", _on(data="moons"),
        Control("epsilon", 0.03, tuple(step / 500 for step in range(151)), route=(0.09,)),
        claims.moons_last_longest, in_tour=True),
    "heatmap": Lesson(
        "From bars to the heatmap", "Which points belong together?", _on(data="moons"),
        Control("bar", 2, (1, _on(data="moons").n), route=(3,)),
        claims.moons_last_longest, in_tour=True),
    "tug": Lesson(
        "The tug of war", "Follow the shape, or stay compact?", _on(data="spirals"),
        Control("lambda_mu", 0.05, _WEIGHTS, route=(1.0,)),
        claims.tug, ("clusters", "accuracy"), in_tour=True),
    "graph": Lesson(
        "The random graph", "Can links drawn by chance carry a shape?", _on(data="moons"),
        Control("graphs", 1, (1, 3, 10, 30, 100, 1_000, 10_000), route=(10_000,)),
        claims.graph, ("graph", "shares", "chances")),
    "doubt": Lesson(
        "Doubt: b, r and τ", "What if the similarities are wrong?",
        _on(data="two_sets", sigma=0.16, lambda_mu=0.0003, b_update="worst_case"),
        Control("radius", 0.1, (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1.0), route=(0.01, 0.1, 1.0)),
        claims.doubt, ("clouds", "spirals", "accuracies")),
    "overlap": Lesson(
        "Overlapping sets", "What happens when groups overlap?",
        _on(data="two_sets", lambda_mu=0.0003),
        Control("sigma", 0.05, (0.03, 0.05, 0.08, 0.1, 0.12, 0.16, 0.2, 0.25), route=(0.2,)),
        claims.overlap, ("clusters", "barcode", "accuracy")),
    "eights": Lesson(
        "Two eights", "Two eights, or four circles?", _on(data="eights"),
        Control("lambda_mu", 0.01, _WEIGHTS, route=(0.2,)),
        claims.eights, ("clusters", "barcode", "prior")),
    "hole": Lesson(
        "Holes", "What is a hole?", _on(data="eights", lambda_mu=0.01, homology=1),
        Control("width", 0.03, claims.HOLE_WIDTHS, route=(0.07, 0.24, 0.13)),
        claims.hole, ("discs", "loops", "looped")),
    "outlier": Lesson(
        "One outlier", "Can one stray point spoil everything?", _on(data="moons_far_point"),
        Control("method", "tarc", ("tarc", "robust"), route=("robust",)),
        claims.outlier, ("clusters", "barcode", "prior")),
    "noise": Lesson(
        "Pure noise", "What if there is nothing to find?", _on(data="noise"),
        Control("seed", 0, range(10), route=(1, 2, 3)),
        claims.noise, ("clusters", "barcode")),
}
# fmt: on

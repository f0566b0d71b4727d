"""Rules that read the values, whatever the names, and that leave ordinary tables alone."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform

from tarc.tables import Aside, Choices, TableError, check_result
from tests.tables.helpers import said, saved, select

SEEDS = range(3)


def measurements(seed, n=60, d=3):
    return pd.DataFrame(np.random.default_rng(seed).normal(20, 3, (n, d)).round(2)).add_prefix("m_")


def read(frame, choices=None, **options):
    return select(frame.to_csv(index=False), choices, **options)


@pytest.mark.parametrize("place", [0, 2, 3])
@pytest.mark.parametrize(("start", "pool"), [(1, 60), (0, 60), (5_001, 60), (1, 80)])
def test_a_shuffled_count_is_an_identifier_anywhere(place, start, pool):
    frame = measurements(0)
    frame.insert(place, "höhe", start + np.random.default_rng(0).permutation(pool)[:60])
    assert read(frame).choices.features == ("m_0", "m_1", "m_2")


def test_a_block_of_questions_stays_and_those_who_skipped_it_go():
    answers = measurements(1, d=4).add_prefix("q")
    answers = answers.mask(np.arange(240).reshape(60, 4) % 7 == 0)[20:]
    selection = read(measurements(0, d=4).join(answers))
    assert (len(selection.choices.features), selection.rows.tolist()) == (8, list(range(20, 60)))


def test_a_table_of_rankings_keeps_them():
    ranks = measurements(0).rank(method="first").astype(int)
    assert read(ranks).choices.features == tuple(ranks)


@pytest.mark.parametrize("place", [0, 17, 40])
@pytest.mark.parametrize("rates", [0, 6])
def test_the_sum_of_the_rest_is_a_total_anywhere(place, rates):
    counts = np.exp(np.random.default_rng(place).normal(8, 1, (40, 2))).round()
    frame = pd.DataFrame(np.insert(counts, place, counts.sum(axis=0), axis=0), columns=["a", "b"])
    aside = read(frame.join(measurements(0, 41, rates))).set_aside
    assert {reason: rows.tolist() for reason, rows in aside.items()} == {Aside.TOTAL: [place]}


@pytest.mark.parametrize("step", [1, -1], ids=["above", "below"])
def test_regions_and_their_country_are_totals(step):
    towns = np.exp(np.random.default_rng(0).normal(9, 1, (4, 6, 3))).round()
    regions = np.concatenate([towns.sum(axis=1, keepdims=True), towns], axis=1).reshape(-1, 3)
    frame = pd.DataFrame(np.vstack([towns.sum(axis=(0, 1)), regions])[::step], columns=list("abc"))
    selection = select(frame.rename(index="Ort {}".format).to_csv())
    assert selection.numbers("a")[::step].tolist() == towns[:, :, 0].ravel().tolist()


def test_named_matrices_that_are_cut_off_or_hold_correlations_are_refused():
    names = [f"town {i}" for i in range(12)]
    square = pd.DataFrame(squareform(pdist(measurements(0, 12))), names, names)
    triangle = pd.DataFrame(np.corrcoef(measurements(0, 12, 9)), names, names)
    with pytest.raises(TableError, match="cut off"):
        select(square[:7].to_csv())
    with pytest.raises(TableError, match="1 − r"):
        select(triangle.where(np.tri(12, k=-1, dtype=bool)).to_csv())


def test_ones_on_a_diagonal_are_no_correlations():
    assert read(pd.DataFrame(np.eye(6), columns=list("abcdef"))).dataset.points.shape == (6, 6)


@pytest.mark.parametrize("d", [1, 2, 8])
@pytest.mark.parametrize(
    "draw",
    [
        lambda rng, shape: rng.normal(size=shape).round(1),
        lambda rng, shape: np.exp(rng.normal(4, 2, shape)).round(),
        lambda rng, shape: rng.poisson(0.4, shape),
        lambda rng, shape: rng.integers(1, 6, shape),
        lambda rng, shape: rng.poisson(np.exp(rng.normal(0, 2, (shape[0], 1))), shape).cumsum(1),
    ],
    ids=["normal", "heavy tails", "counts", "ratings", "running counts"],
)
def test_random_tables_lose_no_row_or_column(draw, d):
    for seed in range(10):
        frame = pd.DataFrame(draw(np.random.default_rng(seed), (28, d))).add_prefix("m_")
        selection = read(frame.assign(who=[f"p{i}" for i in range(28)]).iloc[:, ::-1])
        assert selection.dataset.points.shape == (28, d)


@pytest.mark.parametrize(
    ("layout", "labels"),
    [("mmy", "y2"), ("yyymmy", "y5"), ("mmmyy", "y4"), ("myyy", ""), ("yyy", ""), ("mym", "")],
)
def test_a_last_yes_or_no_is_the_outcome_only_beside_measurements(layout, labels):
    numbers = measurements(0, d=6).T.to_numpy()
    columns = {
        f"{kind}{i}": numbers[i] if kind == "m" else np.where(numbers[i] > 20, "yes", "no")
        for i, kind in enumerate(layout)
    }
    choices = read(pd.DataFrame(columns)).choices
    assert choices.labels == labels
    assert choices.features == tuple(name for name in columns if name != labels)


@pytest.mark.parametrize("pair", [("да", "нет"), ("はい", "いいえ"), ("Checked", "Unchecked")])
def test_two_values_are_a_feature_in_any_language(pair):
    said_first = measurements(0) > 20
    selection = read(said_first.map(lambda first: pair[0] if first else pair[1]))
    agrees = selection.dataset.points == said_first.to_numpy()
    assert agrees.all() or not agrees.any()


@pytest.mark.parametrize("seed", SEEDS)
def test_unknown_ordered_answers_are_offered_in_a_likely_order(seed):
    steps = ("nooit", "zelden", "soms", "vaak", "altijd")
    rng = np.random.default_rng(seed)
    ranks = np.clip(rng.uniform(0, 5, (200, 1)) + rng.normal(0, 0.6, (200, 4)), 0, 4).astype(int)
    frame = measurements(seed, 200).join(pd.DataFrame(np.array(steps)[ranks]).add_prefix("q"))
    (caution,) = check_result(read(frame), None)
    ordering = caution.remedies[0].change
    assert dict(ordering.orders)["q3"] in (steps, steps[::-1])
    mended = read(frame, ordering)
    assert abs(np.corrcoef(mended.numbers("q3"), ranks[:, 3])[0, 1]) == pytest.approx(1)
    assert check_result(mended, None) == []


@pytest.mark.parametrize(("factor", "warnings"), [(0.01, 1), (2, 0)])
def test_a_category_marks_another_kind_of_row_only_at_another_magnitude(factor, warnings):
    odd = np.arange(60) % 3 == 2
    frame = measurements(0).mul(np.where(odd, factor, 1), axis=0)
    cautions = check_result(read(frame.assign(mesure=np.where(odd, "taux", "nombre"))), odd)
    assert ['repeats "taux" in "mesure"' in c.message for c in cautions] == [True] * warnings


@pytest.mark.parametrize("seed", SEEDS)
def test_a_tenth_of_large_rows_is_a_sound_cluster(seed):
    large = np.arange(1_200) < 113
    sizes = np.random.default_rng(seed).normal(7, 0.6, (1_200, 3)) + 3 * large[:, None]
    assert check_result(read(pd.DataFrame(np.exp(sizes), columns=list("abc"))), large) == []


def test_the_widest_column_does_not_decide_clusters_that_cut_across_it():
    frame, group = measurements(0, 120), np.arange(120) % 2
    frame = frame.add(20 * group, axis=0).assign(w=np.where(np.arange(120) < 4, 9e3, 1.5 + group))
    frame["w"] += measurements(1, 120).m_0
    assert check_result(read(frame, Choices(standardise=False)), group) == []


@pytest.mark.parametrize(("level", "hinted"), [(3, True), (0, False)])
def test_genes_get_a_hint_to_transpose_and_embeddings_do_not(level, hinted):
    frame = measurements(0, 600, 8).add(level * measurements(1, 600).m_0, axis=0)
    text = frame.rename(index="ENSG{:05}".format).to_csv()
    assert ("transpose" in said(select(text))) == hinted


@pytest.mark.parametrize("seed", SEEDS)
def test_a_column_of_condensed_distances_is_told_from_measurements(seed):
    distances = pdist(measurements(seed, 20))
    assert select(saved(lambda out: np.save(out, distances))).dataset.distances.shape == (20, 20)
    for values in np.random.default_rng(seed).permutation(distances), np.sort(distances):
        assert not read(pd.DataFrame({"v": values})).dataset.is_distance_matrix


def test_pairs_may_come_with_an_index_a_note_and_a_row_of_units():
    starts, stops = np.triu_indices(9, 1)
    distances = pdist(measurements(0, 9)).round(3)
    frame = pd.DataFrame({"km": distances, "a": starts, "b": stops, "by": "road"})
    frame[["a", "b"]] = frame[["a", "b"]].map("town {}".format)
    header, rest = frame.to_csv().split("\n", 1)
    data = select(f"{header}\n,(km),,,\n{rest}").dataset
    np.testing.assert_array_equal(data.distances[starts, stops], distances)


def test_pairs_that_are_no_distances_get_a_notice_and_a_grid_does_not():
    grid = measurements(0, 64, 1).assign(x=np.arange(64) // 8, y=np.arange(64) % 8)[
        ["x", "y", "m_0"]
    ]
    assert "pairs" not in said(read(grid))
    assert "look like pairs" in said(read(grid[grid.x < grid.y].assign(m_0=lambda f: f.m_0 - 20)))

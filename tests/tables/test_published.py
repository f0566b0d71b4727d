"""Made-up files of the kinds that get published, read with no overrides."""

import csv
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform

from tarc import RobustTARC
from tarc.tables import Choices, Role, TableError, check_result, labelled_csv
from tests.tables.helpers import said, select, zipped

FILES = Path(__file__).with_name("published")
LENGTH_WIDTH = ("length", "width")
ALTERNATE, HALVES = [0, 1] * 12, [0] * 12 + [1] * 12
# The features, the true labels, the rows exported, the clusters and what a notice says.
RIGHT = {
    "annotation_row.csv": (("S1", "S2", "S3", "S4"), "", 25, ALTERNATE, "row 2"),
    "booleans.csv": (("age", "has_car", "has_bike", "has_pass"), "", 24, ALTERNATE, "1 for yes"),
    "class_first.data": (("column 2", "column 3"), "column 1", 24, HALVES, "true labels"),
    "codebook_sheet.xlsx": (LENGTH_WIDTH, "", 24, ALTERNATE, 'Only "Plots"'),
    "coded_region.csv": (("spend_food", "spend_drink"), "", 60, [0, 1] * 30, '"Region"'),
    "colon_missing.csv": (("rate_a", "rate_b"), "", 27, ALTERNATE, "3 rows"),
    "date_line.csv": (("latitude", "longitude"), "", 24, ALTERNATE, "crosses 180°"),
    "doubled_tabs.txt": (("column 1", "column 2", "column 3"), "column 4", 24, HALVES, "tabs"),
    "durations.csv": (("age", "swim", "run"), "", 24, ALTERNATE, "as seconds"),
    "flagged_values.tsv": (("2021", "2022"), "", 24, ALTERNATE, '"9.3 p"'),
    "gappy_column.csv": (LENGTH_WIDTH, "", 24, ALTERNATE, '"extra"'),
    "indexed.parquet": (("a", "b"), "", 12, [0, 1] * 6, '"plot"'),
    "likert_words.csv": (("Age", "Q1", "Q2", "Q3"), "", 24, ALTERNATE, "ranks"),
    "mac_roman.csv": (LENGTH_WIDTH, "", 24, ALTERNATE, "Mac"),
    "merged_header.xlsx": (
        ("Spring height", "Spring width", "Autumn height", "Autumn width"),
        *("", 24, ALTERNATE, "Joined rows 1 and 2"),
    ),
    "numbered_header.csv": (("1", "3", "4", "5"), "", 24, ALTERNATE, "as names"),
    "one_table.zip": (LENGTH_WIDTH, "", 24, ALTERNATE, ""),
    "points.ply": (("x", "y", "z"), "", 24, ALTERNATE, '"red"'),
    "sample_number.csv": (LENGTH_WIDTH, "", 24, ALTERNATE, '"Sample Number"'),
    "unnamed_id.data": (tuple(f"column {i}" for i in range(2, 7)), "", 60, None, '"column 1"'),
    "vector_cell.csv": (("words", "embedding 1", "embedding 2"), "", 24, ALTERNATE, "2 features"),
    "weekday.csv": (LENGTH_WIDTH, "", 24, ALTERNATE, '"weekday"'),
    "weights_and_comments.arff": (("a", "b"), "class", 12, [0, 1] * 6, '"ref"'),
}
RANDOM = np.random.default_rng(0).normal(size=(60, 40))


def file(name, choices=None):
    return select((FILES / name).read_bytes(), choices)


def clustered(points, k=2, **options):
    return pd.factorize(RobustTARC(k, **options).fit_predict(points))[0]


def exported(selection):
    return list(csv.reader(io.StringIO(labelled_csv(selection, selection.rows).decode())))


@pytest.mark.parametrize("name", RIGHT)
def test_it_is_read_right_and_needs_no_warning(name):
    features, labels, rows, clusters, notice = RIGHT[name]
    selection = file(name)
    assert (selection.dataset.feature_names, selection.choices.labels) == (features, labels)
    assert (len(exported(selection)) - 1, notice in said(selection)) == (rows, True)
    found = clustered(selection.dataset.points)
    assert clusters in (None, found.tolist())
    assert check_result(selection, found) == []


def test_mac_roman():
    assert file("mac_roman.csv").dataset.row_names[0] == "Baker’s Field"


def test_doubled_tabs_read_like_spaces():
    spaced = select((FILES / "doubled_tabs.txt").read_bytes(), separator=" ")
    assert exported(file("doubled_tabs.txt")) == exported(spaced)


def test_missing_code():
    selection = file("missing_code.csv")
    (caution,) = check_result(selection, clustered(selection.dataset.points))
    assert '"age" has 999' in caution.message
    mended = file("missing_code.csv", Choices().with_change(caution.remedies[0].change))
    assert clustered(mended.dataset.points).tolist() == (mended.rows % 2).tolist()
    assert len(mended.rows) == 22


def test_lower_triangle():
    data = file("lower_triangle.csv").dataset
    assert data.distances.shape == (12, 12)
    assert data.distances[1, 2] == data.distances[2, 1] == 5.1
    np.testing.assert_allclose(squareform(pdist(data.points)), data.distances, atol=0.5)
    assert clustered(data.distances, metric="precomputed").tolist() == [0, 1] * 6


@pytest.mark.parametrize("seed", range(5))
def test_ties_give_one_partition_in_any_order(seed):
    header, *lines = (FILES / "ties.csv").read_text().splitlines()
    order = np.random.default_rng(seed).permutation(len(lines))
    shuffled = clustered(select("\n".join([header, *np.array(lines)[order]])).dataset.points, 3)
    expected = clustered(file("ties.csv").dataset.points, 3)
    assert pd.factorize(expected[order])[0].tolist() == shuffled.tolist()


def test_qualtrics():
    names = "StartDate,Status,Progress,Duration (in seconds),Finished,ResponseId,LocationLatitude"
    answers = [
        "Strongly agree,Never",
        "Somewhat disagree,Always",
        "Neither agree nor disagree,Often",
    ]
    lines = [
        f"{names},Q1,Q2",
        "Start Date,Response Type,Progress,Duration,Finished,Response ID,Latitude,I like it,I go",
        ",".join(f'"{{""ImportId"":""{name}""}}"' for name in f"{names},Q1,Q2".split(",")),
        *(
            f"2024-03-01 10:{i},IP Address,{90 + i % 2},{i**3},True,R_{i},5{i}.5,{answers[i % 3]}"
            for i in range(10, 22)
        ),
    ]
    selection = select("\n".join(lines))
    assert selection.dataset.points[:3].tolist() == [[1, 3], [2, 2], [3, 1]]
    assert (selection.dataset.feature_names, len(selection.rows)) == (("Q1", "Q2"), 12)
    assert len(exported(selection)) == len(lines)


def test_google_forms():
    lines = ['"Timestamp","Do you cycle?","How often, in a week?","Say more"'] + [
        f'"2024/03/01 9:{i}:07 AM GMT+1","{"Yes" if i % 2 else "No"}","{often}","{"1 or 2 " * i}"'
        for i, often in enumerate(["Never", "Rarely", "Sometimes", "Not sure"] * 2, 10)
    ]
    selection = select("\n".join(lines))
    assert selection.uses["Timestamp"].role is Role.DATE
    assert selection.numbers("How often, in a week?").tolist() == [1, 2, 3] * 2
    assert selection.numbers("Do you cycle?").tolist() == [0, 1, 0] * 2


def test_answers_in_words_alone_beside_ticked_boxes():
    selection = select("Likes,Q1,Q2\n" + "a;b,Agree,No\nb;c,Disagree,Yes\na;b;c,Agree,Yes\n" * 2)
    assert selection.choices.features == ("Q1", "Q2")


def test_a_type_that_nearly_all_rows_share_is_not_the_truth():
    frame = pd.DataFrame({"mag": RANDOM[:, 0], "type": ["earthquake"] * 57 + ["quarry blast"] * 3})
    assert select(frame.to_csv(index=False)).dataset.truth is None


def test_one_year_names_its_column():
    assert select("geo,2021\nAT,1.5\nBE,2.5\nCZ,0.5").dataset.feature_names == ("2021",)


def test_surveymonkey_names_span_two_rows():
    body = "".join(f"{i},{i % 5},{i % 3},{20 + i * i}\n" for i in range(101, 109))
    data = select(f"Respondent ID,Rate these,,Age\n,Price,Taste,Response\n{body}").dataset
    assert data.feature_names == ("Rate these Price", "Rate these Taste", "Age Response")


def test_world_bank():
    people = (np.exp(RANDOM[:, :1] * 2 + 8) * np.linspace(1, 2, 12)).round()
    people[::3, :3] = people[:, -1] = people[5] = people[7, 6] = np.nan
    frame = pd.DataFrame(people, columns=range(2010, 2022)).astype("Int64")
    frame.insert(0, "Indicator Name", "Population, total")
    frame.insert(0, "Country Code", [f"C{i}" for i in range(60)])
    frame.insert(0, "Country Name", [f"Land of {i}" for i in range(60)])
    text = '\ufeff"Data Source","Indicators",\r\n\r\n"Last Updated Date","2024-06-28",\r\n\r\n'
    text += frame.to_csv(index=False, quoting=csv.QUOTE_ALL, lineterminator=",\r\n")
    selection = select(zipped({"API_POP.csv": text, "Metadata_Country_API_POP.csv": text * 2}))
    assert selection.dataset.feature_names == tuple(map(str, range(2013, 2021)))
    assert (len(selection.rows), selection.dataset.row_names[5]) == (59, "Land of 6")
    assert 'left out: "2010", "2011" and "2012"' in said(selection)


def test_eurostat():
    rows = [
        "A,PC,AT\t1.5 p\t2.5 bep",
        "A,PC,BE\t: \t: c",
        "A,PC,CZ\t3.5 e\t0.5 ",
        "A,PC,DE\t4 p\t1 ",
    ]
    selection = select("\r\n".join(["freq,unit,geo\\TIME_PERIOD\t2021 \t2022 ", *rows]))
    assert selection.dataset.points.tolist() == [[1.5, 2.5], [3.5, 0.5], [4, 1]]
    assert "Not a number" not in said(selection)


def with_gaps(shares):
    points = RANDOM[:, : len(shares)].copy()
    points[np.random.default_rng(1).random(points.shape) < shares] = np.nan
    return pd.DataFrame(points).add_prefix("p").to_csv(index=False)


@pytest.mark.parametrize(
    ("shares", "kept"),
    [
        ([0, 0, 0, 0, 0.4, 0.35, 0.3], 4),
        ([0.01] * 36 + [0.3] * 4, 36),
        ([0.2] * 6, 6),
        ([0, 0.3], 2),
    ],
    ids=["earthquakes", "proteins", "scattered", "two columns"],
)
def test_gaps_cost_at_most_a_tenth_of_the_rows(shares, kept):
    selection = select(with_gaps(shares))
    assert len(selection.rows) >= 54
    assert selection.choices.features == tuple(f"p{i}" for i in range(kept))
    assert "Gaps would cost" in said(selection)


def test_gaps_are_filled_like_those_of_similar_rows():
    truth = np.exp(3 * RANDOM[:, :1]) * [1, 2, 3, 4]
    gaps = np.arange(240).reshape(60, 4) % 13 == 0
    text = pd.DataFrame(np.where(gaps, np.nan, truth)).add_prefix("y").to_csv(index=False)
    errors = [
        np.abs(np.log(select(text, Choices(None, None, how, False)).dataset.points / truth))[gaps]
        for how in (None, "impute")
    ]
    assert errors[0].mean() < errors[1].mean() / 4


def test_explicit_choices_about_gaps_are_obeyed():
    text = with_gaps([0, 0, 0.4])
    whole = len(pd.read_csv(io.StringIO(text)).dropna())
    assert select(text, Choices(missing="set-aside")).dataset.points.shape == (whole, 3)
    assert select(text, Choices(missing="impute")).dataset.points.shape == (60, 3)
    assert select(text, Choices(("p0", "p1", "p2"))).dataset.points.shape == (60, 3)


@pytest.mark.parametrize(
    ("first", "last", "labels", "width"),
    [
        (np.arange(60) * 7_919 % 60 * 1_000 + 800_000, [2, 4, 2] * 20, "column 7", 5),
        (range(1, 61), np.repeat([1, 2, 5, 7], 15), "column 7", 5),
        (["M", "B"] * 30, RANDOM[:, 9], "column 1", 6),
        (np.repeat([1, 2, 3], 20), RANDOM[:, 9], "column 1", 6),
        ((RANDOM[:, 8] * 9 + 50).round(), (RANDOM[:, 9] * 5 + 20).round(), "", 7),
    ],
)
def test_files_without_a_header(first, last, labels, width):
    frame = pd.DataFrame(RANDOM[:, :7].round(2))
    frame[0], frame[6] = first, last
    selection = select(frame.to_csv(index=False, header=False))
    assert (selection.choices.labels, selection.dataset.points.shape) == (labels, (60, width))


def test_whole_coordinates_and_grids_are_no_identifiers_or_classes():
    for points in RANDOM[:, :3] * 1e5 + 5e5, np.indices((4, 4, 4)).reshape(3, -1).T:
        text = pd.DataFrame(points).astype(int).to_csv(index=False, header=False)
        assert select(text).dataset.points.shape == points.shape


def test_votes_without_a_header_keep_their_first_row():
    selection = select("left,y,n,y\nright,n,y,n\nleft,y,y,y\nright,n,?,n\n" * 2)
    assert (selection.table.n_rows, selection.choices.labels) == (8, "column 1")


@pytest.mark.parametrize("head", ["area,a,b\n", ""])
def test_rows_with_an_unknown_mark_for_missing_are_exported(head):
    body = "".join(f"R{i},{a:.1f},{b:.1f}\n" for i, (a, b) in enumerate(RANDOM[:9, :2]))
    rows = exported(select(f"{head}P,{'x,x' if head else ':,:'}\nQ,:,:\n{body}"))
    assert [row[0] for row in rows[1:4]] == ["P", "Q", "R0"]


def test_a_gene_table_transposed():
    counts = np.array([[0, 0, 90, 99], [9, 9, 0, 0], [5, 5, 5, 5], [999, 99, 9, 0]])
    lines = [f"g{i}\t{7_000 + i}\t" + "\t".join(map(str, row)) for i, row in enumerate(counts)]
    text = "\n".join(["gene\tEntrez ID\tS1\tS2\tS3\tS4", "group\t\troot\troot\tleaf\tleaf", *lines])
    selection = select(text, Choices(log=("",)), transpose=True)
    data = selection.dataset
    assert (list(data.row_names), data.feature_names) == (
        ["S1", "S2", "S3", "S4"],
        ("g0", "g1", "g3"),
    )
    np.testing.assert_allclose(data.points, np.log10(counts[[0, 1, 3]].T + 1))
    assert data.truth.tolist() == [1, 1, 0, 0]
    assert exported(selection)[1] == ["Entrez ID", "", "7000", "7001", "7002", "7003", ""]


def test_a_genes_place_is_no_sample():
    text = "Geneid,Chr,Start,End,S1,S2\ng1,1,100,900,5,7\ng2,2,300,700,0,4\ng3,2,50,90,3,1\n"
    assert list(select(text, transpose=True).dataset.row_names) == ["S1", "S2"]


ROADS = [[0, 12, 30, 41], [12, 0, 25, 33], [30, 25, 0, 9], [41, 33, 9, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "  4\nAl bo 0 12 30 41\nB 12 0 25 33\nC 30 25 0 9\nD 41 33 9 0\n",
        "4\nAl bo  0.0 12.0\n 30.0 41.0\nB 12.0 0.0\n 25.0 33.0\nC 30 25\n 0 9\nD 41 33\n 9 0\n",
        "4\nAl bo\nB\t12\nC\t30\t25\nD\t41\t33\t9\n",
        ",Al bo,B,C\nB,12\nC,30,25\nD,41,33,9\n",
        ",B,C,D\nAl bo,12,30,41\nB,,25,33\nC,,,9\n",
        "km;Al bo;B;C;D\nAl bo;-;12;30;41\nB;12;-;25;33\nC;30;25;-;9\nD;41;33;9;-\nSource: a map",
        "From,Al bo,B,C,D\nAl bo,x,11.5,30,41\nB,12.5,x,25,33\nC,30,25,x,9\nD,41,33,9,x\n",
        "Al bo,0,12,30,41\nB,0,25,33\nC,0,9\nD,0\n",
        "Al bo,0,0,0,0\nB,12,0,0,0\nC,30,25,0,0\nD,41,33,9,0\n",
        ",C,Al bo,D,B\nAl bo,30,0,41,12\nB,25,12,33,0\nC,0,30,9,25\nD,9,41,0,33\n",
        ",Al bo,B,C,D,Total\nAl bo,0,12,30,41,83\nB,12,0,25,33,70\nC,30,25,0,9,64\n"
        "D,41,33,9,0,83\n",
        *(
            f",Al bo,B,C,D{name}\nAl bo,0,12,30,41{a}\nB,12,0,25,33{b}\nC,30,25,0,9{c}\n"
            f"D,41,33,9,0{a}\nTotal,83,70,64,83{corner}\n"
            for name, a, b, c, corner in (
                [""] * 5,
                [",Total", ",83", ",70", ",64", ",300"],
                [",Total", ",83", ",70", ",64", ","],
            )
        ),
        "Al bo\n12,B\n30,25,C\n41,33,9,D\n",
    ],
)
def test_matrices_of_distances(text):
    data = select(text).dataset
    assert data.distances.tolist() == ROADS
    assert list(data.row_names) == ["Al bo", "B", "C", "D"]


@pytest.mark.parametrize(
    "text",
    [
        "0,5,1\n2,0,9\n7,1,0\n",
        "1,0.5,0.2\n0.5,1,0.7\n0.2,0.7,1\n",
        "0,1,1,0\n1,0,1,1\n1,1,0,1\n0,1,1,0\n",
        "a,b,c\n5,2,7\n8,1,3\n0,4,6\n4,0,2\n6,2,0\n",
        "cohort,m1,m2,m3,m4\nJan,90,70,60,50\nFeb,80,60,55,\nMar,85,66,,\nApr,88,,,\n",
    ],
)
def test_other_square_tables_are_ordinary(text):
    assert not select(text).dataset.is_distance_matrix


def test_a_square_that_holds_no_distances_says_so():
    assert "ordinary table" in said(select(",a,b,c\na,1,0.5,0.2\nb,0.5,1,0.7\nc,0.2,0.7,1\n"))


def test_orange_declares_its_class_below_the_names():
    body = "".join(f"{a:.1f}\t{b:.1f}\t{c:.1f}\t{int(a > 0)}\n" for a, b, c in RANDOM[:9, :3])
    selection = select(f"a\tb\tage\till\nc\tc\tc\td\n\t\tmeta\tclass\n{body}")
    assert (selection.choices.features, selection.dataset.class_names) == (("a", "b"), ("0", "1"))
    assert "missing" not in said(selection)


def test_orange_declares_the_class_of_a_table_of_words():
    text = "sex\tadult\tlived\nd\td\td\n\t\tclass\n" + "f\tyes\tyes\nm\tno\tno\n" * 3
    assert select(text).dataset.class_names == ("no", "yes")


def test_a_long_count_may_start_anywhere():
    frame = pd.DataFrame({"PID": np.arange(120) + 561, "area": RANDOM[:3].ravel()})
    assert select(frame.to_csv(index=False)).choices.features == ("area",)


def test_arff_weights_reach_the_export_but_not_the_points():
    selection = file("weights_and_comments.arff")
    assert [row[-2] for row in exported(selection)[:4]] == ["row weight", "1", "1", "5"]
    assert "each row counts once" in said(selection)


@pytest.mark.parametrize("start", [0, 1, 101])
def test_points_that_are_numbered_are_not_one_more_point(start):
    numbers = range(start, start + 4)
    text = pd.DataFrame(ROADS, numbers, numbers).to_csv()
    assert select(text).dataset.distances.tolist() == ROADS


def test_the_guess_about_distances_can_be_overridden():
    assert select("0,5,1\n2,0,9\n7,1,0\n", distances=True).dataset.distances[0].tolist() == [
        0,
        3.5,
        4,
    ]
    text = "a,b,c\n0,5,1\n5,0,9\n1,9,0\n"
    assert select(text).dataset.is_distance_matrix
    assert not select(text, distances=False).dataset.is_distance_matrix
    with pytest.raises(TableError, match="not a matrix of distances"):
        select("1,2\n3,4\n5,6\n", distances=True)


def test_a_pair_without_a_distance_is_named():
    frame = pd.DataFrame(np.abs(np.arange(6.0) - np.arange(6)[:, None]), *[list("ABCDEF")] * 2)
    frame.loc["B", "E"] = frame.loc["E", "B"] = np.nan
    with pytest.raises(TableError, match='"B" has none to "E"'):
        select(frame.to_csv())

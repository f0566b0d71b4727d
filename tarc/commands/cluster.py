"""`tarc cluster`: a table in, the same table out with a cluster for each row."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from tqdm import tqdm

from tarc import tables
from tarc.commands.output import check_output, write_output
from tarc.commands.table_flags import STANDARD_STREAM, add_table_flags, read_file, select_with_flags
from tarc.core.cloud import Cloud
from tarc.core.solvers.fit import Progress
from tarc.core.solvers.parameters import Parameters
from tarc.core.solvers.robust.suggestion import suggest_clusters
from tarc.experiments.run import Run, is_large, run_settings
from tarc.settings import MAX_CLUSTERS, OWN_DATA, Settings
from tarc.wording import counted, listed, quoted

SUMMARY = "Cluster the rows of a table, and write it out with a cluster column."
EXAMPLES = """\
examples:
  tarc cluster leaves.csv -k 3 > clustered.csv
  tarc cluster survey.xlsx --sheet Spring -k auto -o clustered.xlsx
  tarc cluster export.txt -k 2 --decimal comma --features width,height --missing impute

Clusters are numbered from 0, and a row that was set aside has none. Notices go to standard
error. A refusal is one line there, with exit status 2."""
AUTO = "auto"
OTHER_FORMATS = {
    ".xls",
    ".ods",
    ".parquet",
    ".json",
    ".jsonl",
    ".npy",
    ".arff",
    ".tsv",
    ".gz",
    ".zip",
}
QUIET_SECONDS = 2
SIZES_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "tarc cluster FILE -k K [--method {robust,tarc}] [-o OUT] [options]"
    parser.epilog = EXAMPLES
    parser.add_argument(
        "file",
        metavar="FILE",
        help="CSV or other text (also gzipped), Excel, Parquet, ARFF, JSON or .npy; "
        "- for standard input",
    )
    parser.add_argument(
        "-k",
        required=True,
        type=_cluster_count,
        help=f"number of clusters, up to {MAX_CLUSTERS}, or auto to read it from the barcode",
    )
    parser.add_argument(
        "--method",
        choices=("robust", "tarc"),
        default="robust",
        help="robust (the default) copes with outliers and bridges; tarc is the paper's method",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help="file to write: Excel if it ends in .xlsx, else CSV (default: standard output)",
    )
    parser.add_argument(
        "--seed", type=int, default=Parameters.seed, metavar="N", help="default: %(default)s"
    )
    add_table_flags(parser)


def _cluster_count(text: str) -> int | str:
    if text == AUTO:
        return text
    if text.isdecimal() and 1 <= int(text) <= MAX_CLUSTERS:
        return int(text)
    raise argparse.ArgumentTypeError(f"give a whole number from 1 to {MAX_CLUSTERS}, or auto")


def run(arguments: argparse.Namespace) -> None:
    output = None if arguments.output in (None, STANDARD_STREAM) else Path(arguments.output)
    settings = Settings().changed(data=OWN_DATA, method=arguments.method, seed=arguments.seed)
    content, source = read_file(arguments.file)
    check_output(output, source)
    as_excel = _is_excel(output)
    selection = select_with_flags(content, Path(arguments.file).name, arguments)
    del content
    if as_excel:
        tables.check_fits_excel(selection.table)
    cloud = _checked_cloud(selection, 2 if arguments.k == AUTO else arguments.k)

    # Every refusal comes before this point, so that it is the only line.
    _tell(*selection.notices, *(() if as_excel else tables.csv_notices(selection.table)))
    with _progress_bar(selection) as progress:
        k, how_chosen = _choose_k(cloud, progress) if arguments.k == AUTO else (arguments.k, "")
        result = run_settings(settings.changed(k=k), selection.dataset, cloud, progress)
    _tell(how_chosen, *_findings(result, selection))
    export = tables.labelled_excel if as_excel else tables.labelled_csv
    write_output(export(selection, result.fit.labels), output)


def _is_excel(output: Path | None) -> bool:
    suffix = output.suffix.lower() if output else ""
    if suffix in OTHER_FORMATS:
        raise ValueError(f"The output cannot be a {suffix} file. End its name in .csv or .xlsx.")
    return suffix == ".xlsx"


def _checked_cloud(selection: tables.Selection, k: int) -> Cloud:
    if len(selection.rows) < 2:
        raise ValueError(
            "Only one row has a number in every feature. Clustering needs two or more."
        )
    cloud = Cloud(selection.dataset.points)
    cloud.require_distinct(k)
    return cloud


def _choose_k(cloud: Cloud, progress: Progress) -> tuple[int, str]:
    progress("Choosing k", 0.0)
    suggestion = suggest_clusters(cloud)
    k = suggestion.n_clusters
    if suggestion.clear:
        return k, f"Chose k = {k}, at a clear gap in the barcode."
    return k, (
        f"The barcode has no clear gap, so k = {k} is only a guess and the data may have no "
        "clusters. Give -k a number if you know it."
    )


def _findings(result: Run, selection: tables.Selection) -> Iterator[str]:
    sizes = np.bincount(result.fit.labels)
    shown = listed((f"{size:,}" for size in sizes[:SIZES_SHOWN]), min(len(sizes), SIZES_SHOWN))
    yield (
        f"{result.title} found {counted(len(sizes), 'cluster')}, "
        f"{'the first ones ' if len(sizes) > SIZES_SHOWN else ''}of {shown} rows."
    )
    if len(sizes) < result.settings.k:
        yield (
            f"That is fewer than the {result.settings.k} asked for, as the rest came out empty. "
            "--method robust leaves none empty."
        )
    if not result.fit.converged:
        yield "The fit was still changing when it stopped. Another --seed may settle."
    if selection.choices.labels and not np.isnan(result.accuracy):
        yield f"Accuracy against {quoted(selection.choices.labels)}: {result.accuracy:.1%}."
    if (heading := tables.cluster_heading(selection.table)) != "cluster":
        yield f'"cluster" is taken, so the new column is {quoted(heading)}.'


def _tell(*notices: str) -> None:
    for notice in filter(None, notices):
        print(notice, file=sys.stderr)


@contextmanager
def _progress_bar(selection: tables.Selection) -> Iterator[Progress]:
    """Shown only on a terminal: at once for large data, whose first stage is long and silent."""
    layout = "{percentage:3.0f}% |{bar:20}| {elapsed} {desc}"
    delay = 0 if is_large(selection.dataset) else QUIET_SECONDS
    with tqdm(
        total=1.0,
        bar_format=layout,
        delay=delay,
        mininterval=0,
        miniters=0,
        leave=False,
        disable=None,
    ) as bar:

        def advance(stage: str, share: float) -> None:
            bar.set_description_str(stage, refresh=False)
            bar.update(max(min(share, 1.0) - bar.n, 0))

        yield advance

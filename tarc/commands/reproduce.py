"""`tarc reproduce`: the Paper page's tables, as Markdown."""

import argparse

from tarc.commands.output import write_output
from tarc.commands.running import add_jobs_flag, run_jobs
from tarc.experiments import paper
from tarc.experiments.published import CITATION


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seeds",
        type=int,
        choices=range(1, paper.SEEDS + 1),
        default=paper.SEEDS,
        metavar="N",
        help="use fewer seeds for a quick look (default: %(default)s)",
    )
    add_jobs_flag(parser)


def run(arguments: argparse.Namespace) -> None:
    seeds = arguments.seeds
    results = run_jobs(paper.all_jobs(seeds), arguments.jobs)
    parts = [f"The paper: {CITATION}.", paper.legend(seeds)]
    for build in paper.experiments_table, paper.fashion_table:
        parts += [markdown(build(results, score, seeds)) for score in paper.PAPER_SCORES]
    parts.append(paper.SUBSETS_NOTE)
    parts += [paper.verdict(results, rerun, seeds) for rerun in (paper.REPAIRED, paper.LITERAL)]
    write_output(("\n\n".join(parts) + "\n").encode(), None)


def markdown(table: paper.ScoreTable) -> str:
    lines = [["Method", "Values", *table.columns]]
    lines += [[row.method, row.source, *map(str, row.cells)] for row in table.rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    rows = (f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)
    return f"## {table.title}\n\n" + "\n".join(rows)

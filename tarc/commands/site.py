"""`tarc site`: the course as files that any host can serve."""

import argparse
from pathlib import Path

from tarc.commands.jobs_flag import add_jobs_flag


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "example:\n  tarc site course"
    parser.add_argument(
        "folder",
        type=Path,
        metavar="FOLDER",
        help="where to write it; your own files there are never replaced or removed",
    )
    add_jobs_flag(parser)


def run(arguments: argparse.Namespace) -> None:
    # Imported here, so that --help does not wait for them.
    from tqdm import tqdm

    from tarc.site.build import Made, build
    from tarc.site.plan import Plan

    def with_bar(made: Made, total: int) -> Made:
        return tqdm(made, "Fitting every frame", total, unit="part", leave=False, disable=None)

    files = build(arguments.folder, Plan(), arguments.jobs, with_bar)
    megabytes = sum(map(len, files.values())) / 1e6
    print(f"Wrote {len(files)} files, {megabytes:.1f} MB. Open {arguments.folder / 'index.html'}")

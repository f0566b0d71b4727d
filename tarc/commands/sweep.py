"""`tarc sweep`: the Regimes page's sweeps, as CSV."""

import argparse
import sys
from pathlib import Path

from tarc import links
from tarc.commands.jobs_flag import add_jobs_flag
from tarc.commands.output import check_output, write_output
from tarc.commands.running import run_jobs
from tarc.commands.table_flags import add_table_flags
from tarc.commands.table_reading import STANDARD_STREAM, read_file, select_with_flags
from tarc.experiments.sweep import Grid, Sweep
from tarc.refusal import Refusal
from tarc.settings import NAMES, OWN_DATA, Settings
from tarc.settings.fields import S, read_value
from tarc.tables import frame_csv

EXAMPLES = """\
examples:
  tarc sweep -o overlap.csv
  tarc sweep --data spirals --x radius --y none --b-update worst_case --against kmeans
  tarc sweep --x sigma --x-range 0.05,0.25 --steps 20 --seeds 10 --scheduler tcp://localhost:8786
  tarc sweep --settings tarc-settings.json

With no flags it runs the Regimes page's opening map: two sets, sigma by lambda_mu. The output has
a row for each cell and seed."""
GRID_FLAGS = {
    "x": "the first setting to vary",
    "x_range": "its first and last value, as LOW,HIGH",
    "y": "the second setting to vary",
    "y_range": "its first and last value, as LOW,HIGH",
    "steps": "values on each axis",
    "seeds": "seeds for each cell, counting up from --seed",
    "against": "a method to score on the same samples",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "tarc sweep [--x SETTING] [--y SETTING] [-o OUT] [options]"
    parser.epilog = EXAMPLES
    parser.add_argument("-o", "--output", metavar="OUT", help="CSV file (default: standard output)")
    parser.add_argument("--settings", metavar="FILE", help="settings saved from the app; flags win")
    parser.add_argument("--file", metavar="TABLE", help="sweep a table of your own")
    add_jobs_flag(parser)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    for title, section, flags in ("the grid", Sweep, GRID_FLAGS), ("held fixed", Settings, NAMES):
        group = parser.add_argument_group(title)
        for name, meaning in flags.items():
            # Greek letters would not survive every Windows console's code page.
            words = " ".join(word for word in meaning.split() if word.isascii())
            allowed = section.kinds()[name].allowed
            names = ["-k"] if name == "k" else [f"--{name.replace('_', '-')}"]
            group.add_argument(
                *names, metavar="VALUE", help=f"{words[0].lower()}{words[1:]}: {allowed}"
            )
    add_table_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    output = None if arguments.output in (None, STANDARD_STREAM) else Path(arguments.output)
    check_output(output)
    sweep, base = Sweep(), Settings()
    if arguments.settings:
        restored = links.from_file(_read_input(arguments.settings, output))
        if restored.notices:
            raise Refusal(f"{arguments.settings} has a problem: {restored.notices[0]}")
        sweep = next((s for s in restored.sections if isinstance(s, Sweep)), sweep)
        base = next((s for s in restored.sections if isinstance(s, Settings)), base)
    base, own = sweep.base(base), None
    if arguments.file:
        if arguments.data not in (None, OWN_DATA):
            raise Refusal("Give --data or --file, not both.")
        content = _read_input(arguments.file, output)
        selection = select_with_flags(content, Path(arguments.file).name, arguments)
        print(*selection.notices, sep="\n", end="\n" * bool(selection.notices), file=sys.stderr)
        own = selection.dataset
        if base.data != OWN_DATA:
            base = base.changed(data=OWN_DATA, method="robust")
    grid = Grid(_with_flags(sweep, arguments), _with_flags(base, arguments))
    if grid.base.data == OWN_DATA and own is None:
        raise Refusal("These settings are for data of your own. Name the table with --file.")
    if swept := [name for name in grid.axes if getattr(arguments, name) is not None]:
        raise Refusal(f"{swept[0]} is an axis, so it cannot be fixed. Change --x or --y.")
    results = run_jobs(grid.jobs, arguments.jobs, own, arguments.scheduler)
    write_output(frame_csv(grid.table(results)), output)


def _read_input(name: str, output: Path | None) -> bytes:
    content, source = read_file(name)
    check_output(output, source)
    return content


def _with_flags(section: S, arguments: argparse.Namespace) -> S:
    texts = {name: getattr(arguments, name, None) for name in section.kinds()}
    kinds = section.kinds()
    return section.changed(
        **{
            name: read_value(name, kinds[name], text)
            for name, text in texts.items()
            if text is not None
        }
    )

"""The `tarc` command. Each subcommand is a module of `tarc.commands`."""

import argparse
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from tarc.commands import app, cluster, reproduce, sweep

COMMANDS = (app, cluster, sweep, reproduce)
REFUSED = 2
INTERRUPTED = 130


class OneLineParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(REFUSED, f"tarc: {message}. See '{self.prog} --help'.\n")


def build_parser() -> argparse.ArgumentParser:
    parser = OneLineParser(
        prog="tarc", description="See, teach and use topology-aware clustering.", allow_abbrev=False
    )
    subcommands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for command in COMMANDS:
        # An abbreviation that works today would break when a flag is added.
        subparser = subcommands.add_parser(
            command.__name__.rpartition(".")[2],
            help=command.SUMMARY,
            description=command.SUMMARY,
            allow_abbrev=False,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        command.add_arguments(subparser)
        subparser.set_defaults(run=command.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand. Bad input is one line on standard error and exit status 2."""
    parser = build_parser()
    arguments, arguments_left = parser.parse_known_args(argv)
    if arguments.command == "app":
        arguments.streamlit_options = arguments_left
    elif arguments_left:
        parser.error(f"unrecognised arguments: {' '.join(arguments_left)}")
    try:
        arguments.run(arguments)
    except BrokenPipeError:
        # The reader (`| head`) has all it wants; stop Python's final flush from complaining.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ValueError, OSError) as refusal:
        return _refuse(str(refusal))
    except MemoryError:
        return _refuse("Out of memory. Use fewer rows or columns.")
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0


def _refuse(message: str) -> int:
    print("tarc:", " ".join(message.split()), file=sys.stderr)
    return REFUSED

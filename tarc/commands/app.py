"""`tarc app`: serve the Explorer."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "tarc app [--classroom] [streamlit options]"
    parser.epilog = (
        "Other options go to 'streamlit run', for example:\n  tarc app --server.port 8600"
    )
    parser.add_argument(
        "--classroom",
        action="store_true",
        help="let others on this network in, and print the address that they type",
    )


def run(arguments: argparse.Namespace) -> None:
    from tarc.ui.server.launch import launch  # so that --help does not wait for Streamlit

    launch(arguments.streamlit_options, arguments.classroom)

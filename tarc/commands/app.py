"""`tarc app`: serve the Explorer."""

import argparse
import runpy
import sys

from tarc.paths import APP_FOLDER

SUMMARY = "Start the app in your browser."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "tarc app [streamlit options]"
    parser.epilog = "Options go to 'streamlit run', for example:\n  tarc app --server.port 8600"


def run(arguments: argparse.Namespace) -> None:
    # Only Streamlit's own command line reads the .streamlit/config.toml beside app.py.
    sys.argv = ["streamlit", "run", str(APP_FOLDER / "app.py"), *arguments.streamlit_options]
    runpy.run_module("streamlit", run_name="__main__")

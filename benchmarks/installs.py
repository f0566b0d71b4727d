"""Does the install resolve, from wheels alone, on each Python and system?

    python -m benchmarks.installs [--python 3.13 ...] [--system windows-arm ...]

It asks pip for a dry run with its platform options. From version 25.3, pip then fetches only
metadata. It needs the package index, and exits with 1 if a target fails.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
GLIBC = ("manylinux2014", *(f"manylinux_2_{minor}" for minor in range(17, 29)))
# sys_platform, platform_system, platform_machine, and the wheel tags that the system accepts
SYSTEMS = {
    "linux-x86": ("linux", "Linux", "x86_64", [f"{tag}_x86_64" for tag in GLIBC]),
    "linux-arm": ("linux", "Linux", "aarch64", [f"{tag}_aarch64" for tag in GLIBC]),
    "macos-intel": ("darwin", "Darwin", "x86_64", ["macosx_14_0_x86_64"]),
    "macos-arm": ("darwin", "Darwin", "arm64", ["macosx_14_0_arm64"]),
    "windows-x86": ("win32", "Windows", "AMD64", ["win_amd64"]),
    "windows-arm": ("win32", "Windows", "ARM64", ["win_arm64"]),
}
OPTIONAL = ("streamlit", "numba", "gudhi")
# Whatever its options say, pip evaluates markers for the interpreter that it runs on.
PIP_WITH_MARKERS = """
import json, sys
from pip._vendor.packaging import markers
environment = {**markers.default_environment(), **json.loads(sys.argv[1])}
markers.default_environment = environment.copy
from pip._internal.cli.main import main
sys.exit(main(sys.argv[2:]))
"""


def resolve(requirements: list[str], system: str, python: str) -> dict[str, str]:
    """The version that pip picks for each package. Raises ValueError with pip's complaint."""
    platform, name, machine, tags = SYSTEMS[system]
    markers = {
        "sys_platform": platform,
        "platform_system": name,
        "platform_machine": machine,
        "os_name": "nt" if platform == "win32" else "posix",
        "python_version": python,
        "python_full_version": f"{python}.0",
        "implementation_version": f"{python}.0",
    }
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        options = ["--dry-run", "--only-binary=:all:", "--quiet", f"--python-version={python}"]
        options += [f"--target={folder}", f"--report={report}", *(f"--platform={t}" for t in tags)]
        pip = [sys.executable, "-c", PIP_WITH_MARKERS, json.dumps(markers)]
        result = subprocess.run(
            [*pip, "install", *options, *requirements], capture_output=True, text=True
        )
        if result.returncode:
            raise ValueError(result.stderr.strip().splitlines()[-1])
        chosen = json.loads(report.read_text(encoding="utf-8"))["install"]
    return {item["metadata"]["name"].lower(): item["metadata"]["version"] for item in chosen}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", nargs="+", default=PYTHONS)
    parser.add_argument("--system", nargs="+", choices=SYSTEMS, default=list(SYSTEMS))
    arguments = parser.parse_args()
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    failed = False
    # An ordinary install would build a newer source release, so check that a bound explains
    # each package that is older than on the first system.
    print("| Python | System | Resolves | Without | Older than on the first system |")
    print("| --- | --- | --- | --- | --- |")
    for python in arguments.python:
        first: dict[str, str] = {}
        for system in arguments.system:
            try:
                chosen = resolve(project["dependencies"], system, python)
            except ValueError as complaint:
                failed = True
                print(f"| {python} | {system} | no: {complaint} | | |", flush=True)
                continue
            first = first or chosen
            without = ", ".join(name for name in OPTIONAL if name not in chosen)
            older = ", ".join(f"{n} {v}" for n, v in chosen.items() if first.get(n, v) != v)
            print(f"| {python} | {system} | yes | {without} | {older} |", flush=True)
    return int(failed)


if __name__ == "__main__":
    raise SystemExit(main())

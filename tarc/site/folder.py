"""Writing into a folder that may hold other files. A list of checksums tells which are ours."""

import json
from collections.abc import Iterable, Mapping
from hashlib import sha256
from pathlib import Path

from tarc.refusal import Refusal

RECORD = ".tarc-site.json"
Written = set[tuple[str, str]]
"""The path and checksum of each file."""


def check_folder(folder: Path, paths: Iterable[str]) -> None:
    """Refuse to replace a file that no earlier build wrote, or that has changed since."""
    written = _read_record(folder)
    for path in paths:
        file = folder / path
        if blocker := next((each for each in file.parents if each.is_file()), None):
            raise Refusal(f"{blocker} is a file, where the site needs a folder. Choose another.")
        if (file.exists() or file.is_symlink()) and not _is_ours(folder, path, written):
            raise Refusal(
                f"The site would replace {file}, which is not as this command wrote it. "
                "Move it away, or choose another folder."
            )
    folder.mkdir(parents=True, exist_ok=True)  # a lack of permission must not wait for the fits


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Files that an earlier build wrote, and this one lacks, are removed."""
    check_folder(folder, files)
    before = _read_record(folder)
    now = {(path, _checksum(content)) for path, content in files.items()}
    _write_record(folder, before | now)  # so that an interrupted build can be repeated
    for path, content in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(content)
    for path, _ in before:
        if path not in files and _is_ours(folder, path, before):
            (folder / path).unlink()
    _write_record(folder, now)


def _is_ours(folder: Path, path: str, written: Written) -> bool:
    file = folder / path
    if file.is_symlink() or not file.is_file() or folder.resolve() not in file.resolve().parents:
        return False
    return (path, _checksum(file.read_bytes())) in written


def _checksum(content: bytes) -> str:
    return sha256(content).hexdigest()


def _read_record(folder: Path) -> Written:
    if not (record := folder / RECORD).exists():
        return set()
    try:
        return {(str(path), str(checksum)) for path, checksum in json.loads(record.read_bytes())}
    except (ValueError, TypeError):
        raise Refusal(f"{record} is damaged. Choose another folder.") from None


def _write_record(folder: Path, written: Written) -> None:
    (folder / RECORD).write_bytes(json.dumps(sorted(written)).encode())

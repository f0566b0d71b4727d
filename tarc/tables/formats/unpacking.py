"""From a file's bytes to its plain content, and the format of that content."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from tarc.tables.errors import TableError, damaged
from tarc.tables.formats.point_clouds import OFF_HEADER
from tarc.tables.limits import check_bytes

GZIP = b"\x1f\x8b"
ZIP = (b"PK\x03\x04", b"PK\x05\x06")
SIGNATURES = {
    (b"\xd0\xcf\x11\xe0",): "Excel",
    (b"PAR1\x15",): "Parquet",
    (b"\x93NUMPY",): "NumPy",
    (b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"): "MATLAB",
    (b"ply\nformat ", b"ply\r\nformat ", b"ply\ncomment ", b"ply\r\ncomment "): "PLY",
}
NOT_TABLES = {
    (b"%PDF-",): "a PDF document",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"): "a picture",
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): "a pickle, which could run code",
    (b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd", b"BZh91AY", GZIP): "an archive",
}
WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
LITTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^/.]|~\$)|/$")
TABLE_FILE = re.compile(
    r"(?i)\.(?:[ct]sv|tab|data?|txt|xls[xmb]?|ods|parquet|arff|jsonl?|np[yz]|mat|ply|off|xyz|phy"
    r"|dist)(?:\.gz)?$"
)
ABOUT_THE_DATA = re.compile(
    r"(?i)(?:read_?me|licen[cs]e|meta_?data|code_?book|dictionary|description|citation|datapackage"
    r"|(?<![^/])(?:notes|about|info|variables)\.)[^/]*$"
)


def unpack(content: bytes) -> bytes:
    check_bytes(len(content))
    if content.startswith(GZIP):
        content = _gunzip(content)
    if not content:
        raise TableError("The file is empty. Choose one with rows of numbers.")
    return content


def _gunzip(content: bytes) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
            return _drain(stream)
    except (OSError, EOFError, zlib.error) as error:
        raise damaged("gzip") from error


def _drain(stream: io.BufferedIOBase) -> bytes:
    unpacked = io.BytesIO()
    while piece := stream.read(2**20):
        check_bytes(unpacked.tell() + len(piece))
        unpacked.write(piece)
    return unpacked.getvalue()


def binary_format(content: bytes) -> str | None:
    """Names of files are often wrong, so only the content counts. None means text."""
    for signatures, kind in NOT_TABLES.items():
        if content.startswith(signatures):
            raise TableError(f"This file is {kind}. Save the table itself as CSV or Excel.")
    if content.startswith(ZIP):
        return _zip_format(content)
    if content.startswith(b"PAR1") and content.endswith(b"PAR1"):
        return "Parquet"
    if OFF_HEADER.match(content):
        return "OFF"
    return next((name for start, name in SIGNATURES.items() if content.startswith(start)), None)


@contextmanager
def _opened(content: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if any(member.flag_bits & 1 for member in archive.infolist()):
                raise TableError("This zip file has a password. Unpack it and choose the table.")
            # The other methods cannot be unpacked a little at a time.
            if any(member.compress_type not in (0, 8) for member in archive.infolist()):
                raise TableError("This zip file is packed unusually. Unpack it first.")
            yield archive
    except TableError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise damaged("Excel or zip") from error


def _zip_format(content: bytes) -> str:
    with _opened(content) as archive:
        names = archive.namelist()
        is_workbook = not WORKBOOK_PARTS.isdisjoint(names)
        if not is_workbook and not (names and all(name.endswith(".npy") for name in names)):
            return "zip"
        check_bytes(sum(member.file_size for member in archive.infolist()))
        # A member that understates its size fails its checksum.
        if archive.testzip() is not None:
            raise damaged("Excel or zip")
        return "Excel" if is_workbook else "npz"


def zip_names(content: bytes) -> list[str]:
    """The files that may be tables, the likeliest first: by their names, and then their sizes."""
    with _opened(content) as archive:
        sizes = {
            m.filename: m.file_size for m in archive.infolist() if not LITTER.search(m.filename)
        }
    if not sizes or "[Content_Types].xml" in sizes:
        raise TableError("This archive or document has no table. Save one as CSV or Excel.")
    names = [name for name in sizes if TABLE_FILE.search(name)] or list(sizes)
    # A .txt is more often prose, so it must be much the larger.
    merits = {name: sizes[name] / (10 if name.lower().endswith(".txt") else 1) for name in names}
    return sorted(names, key=lambda name: (bool(ABOUT_THE_DATA.search(name)), -merits[name]))


def zip_member(content: bytes, name: str) -> bytes:
    with _opened(content) as archive:
        check_bytes(archive.getinfo(name).file_size)
        with archive.open(name) as stream:
            return _drain(stream)  # type: ignore[arg-type]

"""From a file's bytes to its plain content, and the format of that content."""

import gzip
import io
import zlib

from tarc.tables.errors import TableError, damaged
from tarc.tables.limits import check_bytes

GZIP = b"\x1f\x8b"
SIGNATURES = {
    b"PK\x03\x04": "Excel",
    b"\xd0\xcf\x11\xe0": "Excel",
    b"PAR1\x15": "Parquet",
    b"\x93NUMPY": "NumPy",
}
NOT_TABLES = {
    (b"%PDF-",): "a PDF document",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"): "a picture",
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): "a pickle, which could run code",
    (b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd", b"BZh91AY", GZIP): "an archive",
}


def unpack(content: bytes) -> bytes:
    check_bytes(len(content))
    if content.startswith(GZIP):
        content = _gunzip(content)
    if not content:
        raise TableError("The file is empty. Choose one with rows of numbers.")
    return content


def _gunzip(content: bytes) -> bytes:
    unpacked = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
            while piece := stream.read(2**20):
                check_bytes(unpacked.tell() + len(piece))
                unpacked.write(piece)
    except (OSError, EOFError, zlib.error) as error:
        raise damaged("gzip") from error
    return unpacked.getvalue()


def binary_format(content: bytes) -> str | None:
    """Names of files are often wrong, so only the content counts. None means text."""
    for signatures, kind in NOT_TABLES.items():
        if content.startswith(signatures):
            raise TableError(f"This file is {kind}. Save the table itself as CSV or Excel.")
    if content.startswith(b"PAR1") and content.endswith(b"PAR1"):
        return "Parquet"
    return next((name for start, name in SIGNATURES.items() if content.startswith(start)), None)

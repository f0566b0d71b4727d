"""Files that are too large, cut off or not tables get one line, even with little memory."""

import gzip
import io
import lzma
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter
from scipy import sparse
from scipy.io import savemat

from tarc.tables import MAX_BYTES, MAX_COLUMNS, MAX_ROWS, TableError, read_table, select_data
from tests.tables.helpers import saved, zipped

FRAME = pd.DataFrame({"x": np.arange(50) / 4, "y": np.arange(50) % 7})
MEGABYTE = 2**20
PLY = b"ply\nformat %s 1.0\nelement vertex %d\nproperty float x\nend_header\n"
OFF_COUNTS = (b"-3 1 0", b"0 0 0", b"4 1 0", b"2 1 0", b"3.5 1 0", b"9" * 20 + b" 1 0")
CAPPED_READER = """
import pathlib, resource, sys
from tarc.tables import TableError, read_table
read_table(b"x\\n1\\n2", "warm up")
status = pathlib.Path("/proc/self/status").read_text()
cap = int(status.split("VmData:")[1].split()[0]) * 1024 + 700 * 2**20
resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
for name in sys.argv[1:]:
    try:
        print(read_table(pathlib.Path(name).read_bytes(), name).n_rows)
    except TableError as refusal:
        print(refusal)
"""


def workbook(*cells):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        for cell in cells:
            sheet.write(*cell)
    return out.getvalue()


def zip_bomb():
    out = io.BytesIO()
    with (
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/workbook.xml", "w") as member,
    ):
        for _ in range(MAX_BYTES // MEGABYTE + 1):
            member.write(b" " * MEGABYTE)
    return out.getvalue()


def matlab_bomb():
    zeros = {"X": np.zeros((MAX_BYTES // 1_000 + 1, 1_000), np.uint8)}
    return saved(lambda out: savemat(out, zeros, do_compression=True))


def understated(archive):
    size = archive.rindex(b"PK\x01\x02") + 24
    return archive[:size] + (100).to_bytes(4, "little") + archive[size + 4 :]


def npy_header(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return saved(lambda out: np.lib.format.write_array_header_1_0(out, header))


def parquet(cells):
    return saved(lambda out: pq.write_table(pa.table({"x": cells}), out, store_schema=False))


def oversized_files():
    """Each with the words its refusal must have."""
    bomb = zip_bomb()
    repeated = pa.DictionaryArray.from_arrays(np.zeros(100_000, np.int32), ["a" * 100_000])
    return [
        (gzip.compress(b"1,2\n" * MEGABYTE) * 1_000, "200 MB"),
        (bomb, "200 MB"),
        (understated(bomb), "damaged"),
        (bomb.replace(b"xl/workbook.xml", b"xl/workbook.csv"), "200 MB"),
        (understated(bomb.replace(b"xl/workbook.xml", b"xl/workbook.csv")), "damaged"),
        (bomb.replace(b"xl/workbook.xml", b"xl/workbook.npy"), "200 MB"),
        (matlab_bomb(), "200 MB"),
        (b"%%MatrixMarket matrix coordinate real general\n1000000 1000 1\n1 1 1\n", "cells"),
        (b"%%MatrixMarket matrix array real general\n100000 100000\n1\n", "cells"),
        (saved(lambda out: sparse.save_npz(out, sparse.csr_array((10**6, 1_000)))), "cells"),
        (lzma.compress(bytes(MEGABYTE), preset=0) * 201, "200 MB"),
        (saved(lambda out: savemat(out, {"X": sparse.csc_array((10**6, 1_000))})), "cells"),
        (PLY % (b"binary_little_endian", 10**11), "2,000,000 rows"),
        (b"OFF\n3000000 0 0\n1 2 3\n", "2,000,000 rows"),
        (workbook((0, 0, 1), (1_048_575, 16_383, 1)), "spans more than"),
        (workbook((0, 0, 1), (200_000, 999, 1)), "spans more than"),
        (workbook(*((row, 0, "a" * 32_000) for row in range(40_000))), "spans more than"),
        (npy_header((10**12, 10)), "2,000,000 rows"),
        (npy_header((10**6, 50)), "cut off"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff{", "damaged"),
        (parquet(pa.nulls(MAX_ROWS + 1, pa.int8())), "2,000,000 rows"),
        (parquet(repeated), "200 MB"),
        (b"1\n" * 3 * MAX_ROWS, "2,000,000 rows"),
        (b"1," * MAX_COLUMNS + b"1\n" + b"2," * MAX_COLUMNS + b"2\n", "5,000 columns"),
        (b"1," * 20 * MEGABYTE, "columns"),
        (b"1,2\n" * 100_000 + b"1," * 4_000 + b"1", "cells"),
        (b"[" + b"[]," * 20 * MEGABYTE, "cells"),
        (b"[" * 100_000, "not a table"),
        (b"@relation r\n" + b"@attribute a real\n" * 4_000 + b"@data\n" + b"{}\n" * 10**5, "cells"),
    ]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces a cap on memory.")
def test_oversized_files_are_refused_under_a_cap_on_memory(tmp_path):
    contents, causes = zip(*oversized_files(), strict=True)
    paths = [tmp_path / str(i) for i in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    command = [sys.executable, "-c", CAPPED_READER, *paths]
    done = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2])
    assert done.returncode == 0, done.stderr
    answers = zip(causes, done.stdout.splitlines(), strict=True)
    assert [(cause, line) for cause, line in answers if cause not in line] == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \n,,\n", "empty"),
        (b"[]", "empty"),
        (b"x,y\n", "no rows"),
        (b"Dear all,\nthis is a letter.\nYours, me\n", "No column holds numbers"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (b"\x89PNG\r\n", "picture"),
        (b"<!DOCTYPE html><p>1,2", "web page"),
        (pickle.dumps([1, 2]), "pickle"),
        (bytes(range(256)) * 4, "not a table"),
        (b'{"debug": true}', "not a table"),
        (gzip.compress(FRAME.to_csv().encode())[:-20], "cut off"),
        (FRAME.to_parquet()[:-20], "cut off"),
        (FRAME.to_json(orient="records").encode()[:-20], "cut off"),
        (FRAME.to_csv().encode("utf-16")[:-3], "cut off"),
        (workbook((0, 0, 1))[:-200], "cut off"),
        (saved(lambda out: np.save(out, FRAME))[:-20], "cut off"),
        (saved(lambda out: np.savez(out, FRAME))[:-20], "cut off"),
        (saved(lambda out: np.savez(out, np.array([{}, []], object))), "pickled"),
        (saved(lambda out: savemat(out, {"X": FRAME.to_numpy()}))[:-20], "cut off"),
        (b"MATLAB 7.3 MAT-file" + bytes(200), "-v7"),
        (PLY % (b"ascii", 3) + b"1\n2\n", "cut off"),
        (PLY % (b"binary_little_endian", 3) + bytes(11), "cut off"),
        (b"OFF\n3 0 0\n1 2 3\n4 5 6\n7 8", "cut off"),
        *((b"OFF\n%s\n1 2 3\n4 5 6\n7 8 9\n3 0 1 2\n" % counts, "counts") for counts in OFF_COUNTS),
        (gzip.compress(b"RDX3\nX\n"), "R data.*write.csv"),
        (lzma.compress(b"X\n\0\0\0\x03\0\x04"), "R data"),
        (b"FCS3.1         256", r"\(FCS\). Export"),
        (b'<?xml version="1.0"?>\n<gpx version="1.1">', r"\(GPX\). Export"),
        (b"\x89HDF\r\n\x1a\n", "HDF5.*numpy.save"),
        (b"2 2\nthe " + np.ones(2, "f4").tobytes(), "binary word vectors"),
        (b"$FL2@(#) SPSS DATA FILE", "SPSS file"),
        (b"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 1 1\n", "cut off"),
        (zipped({"a.zip": zipped({"a.csv": "1,2"})}), "within an archive"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "no table"),
        (zipped({}), "no table"),
        (b"@relation r\n@attribute x real\n@attribute y real\n@data\n1,2\n3", "cut off"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(TableError, match=cause):
        select_data(read_table(content, "t"))

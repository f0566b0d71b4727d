"""Have a library parse a file in a process of its own, with a cap on its memory."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

from tarc.tables.errors import TableError, damaged
from tarc.tables.limits import MAX_BYTES

SCRIPT = Path(__file__).with_name("worker_process.py")
PATIENCE_SECONDS = 180
# Each thread reserves memory, which would count against the cap.
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}


def ask_worker(
    kind: str, content: bytes, max_cells: int, sheet: str | None = None
) -> dict[str, Any]:
    command = [sys.executable, "-P", str(SCRIPT), json.dumps([kind, max_cells, MAX_BYTES, sheet])]
    too_large = TableError(
        f"The table spans more than {max_cells:,} cells or {MAX_BYTES // 2**20} MB. "
        "Use fewer rows or columns, and delete any stray cells far from them."
    )
    try:
        done = subprocess.run(
            command,
            input=content,
            capture_output=True,
            timeout=PATIENCE_SECONDS,
            env=os.environ | ONE_THREAD,
        )
    except subprocess.TimeoutExpired as error:
        raise too_large from error
    if done.returncode:
        raise too_large if b"memory" in done.stderr.lower() else damaged(kind)
    printed = io.BytesIO(done.stdout)
    answer = json.loads(printed.readline())
    if "too_large" in answer:
        raise too_large.within(answer.get("sheet"), tuple(answer.get("sheets", ())))
    if "locked" in answer:
        raise TableError("This workbook has a password. Save a copy without one.")
    if "absent" in answer:
        raise TableError(
            f"{kind} files need the package {answer['absent']}, which is not installed. "
            "Install it with pip, or save the table as CSV."
        )
    return answer | {"arrays": {name: np.load(printed) for name in answer["arrays"]}}

"""Guess what each column is for. Dropping a measurement is as bad as keeping an identifier."""

import re
import sys

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tarc.tables.formats.cells import matches
from tarc.tables.model import Column, Role, Use

SAMPLE_ROWS = 2_000
MOST_CLASSES = 100
FEW_VALUES = 10
RECENT_DATES = ((36_000, 55_000), (1e9, 2.5e9), (1e12, 2.5e12))

# These match a name in lower case, with single spaces between its words.
IDENTIFIER_NAME = re.compile(
    r"(?:.* )?(?:id|uuid|identifier|zip|zipcode|postcode|(?:zip|postal) code|phone)(?: \d+)?"
    r"|id .*|unnamed \d+|index level \d+|(?:row|user|customer|patient|sample|subject)id"
)
SERIAL_NAME = re.compile(
    r"(?:.* )?(?:no|nr|key|code|serial)|index|idx|number|num|obs|rownames|level \d+|"
    r"|(?:row|sample|subject|patient|participant|case|record|item|specimen|student|customer|order"
    r"|serial|account|invoice)(?: number| num)?"
)
TRUTH_NAME = re.compile(
    r"(?:.* )?(?:class|classes|label|labels|species|target|truth|klasse|classe|clase)"
    r"(?: (?:id|name|no|number|code|\d+))?|y true"
)
GROUP_NAME = re.compile(
    r"(?:.* )?(?:cluster|group|category|type|variety|cultivar|diagnosis|outcome|gruppe|groupe"
    r"|grupo)(?: (?:id|name|no|number|code|\d+))?"
)
COUNT_NAME = re.compile(r"(?:n|no|num|number|count|total|per|percent)\b.*|.*\b(?:per|of|in|to) .*")
DATE_NAME = re.compile(r"(?:.* )?(?:date|datum|timestamp|datetime)(?: .*)?")
TIME_NAME = re.compile(r"(?:.* )?(?:day|month|week|time|created|updated|born|dob)")
AXIS_NAME = re.compile(r"[xyzt]\d?")

MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
TIME = r"\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-]\d\d:?\d*)?"
DATE = (
    rf"(?i)\s*(?:(?:\d{{1,4}}[-/.]\d{{1,2}}[-/.]\d{{1,4}}|\d{{4}}[-/](?:\d\d|q\d)"
    rf"|(?:\d{{1,2}}[-. ]+)?{MONTH}[-, ]+(?:\d{{1,2}},? )?\d{{2,4}})(?:[t, ]+{TIME})?|{TIME})\s*"
)
COMPACT_DATE = r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])"


def guess_uses(columns: tuple[Column, ...], rows: np.ndarray) -> dict[str, Use]:
    """The role of each column and the reason for it, judged on the given rows."""
    uses = {c.name: _own_use(c, rows, first=c is columns[0] and len(columns) > 1) for c in columns}
    if _ends_in_class_codes(columns, uses, rows):
        uses[columns[-1].name] = Use(Role.CATEGORY, "it comes last and holds a few class numbers")
    if not any(use.role is Role.FEATURE for use in uses.values()):
        for column in columns:
            if column.is_numeric and uses[column.name].role in (Role.CONSTANT, Role.EMPTY):
                uses[column.name] = Use(Role.FEATURE, "no other column holds measurements")
    categories = [c for c in columns if uses[c.name].role is Role.CATEGORY]
    if categories:
        labels = max(reversed(categories), key=_class_name_rank)
        uses[labels.name] = Use(Role.LABELS, uses[labels.name].reason)
    return uses


def is_constant(values: np.ndarray) -> bool:
    """Rounding error is not variation: standardising would blow it up."""
    low, high = float(values.min()), float(values.max())
    return high - low <= 4 * sys.float_info.epsilon * max(abs(low), abs(high))


def has_few_codes(values: np.ndarray) -> bool:
    """Whether the values are a few consecutive whole numbers from 0 or 1, each well repeated."""
    if not _is_whole(values) or values.min() not in (0, 1) or values.max() > FEW_VALUES:
        return False
    counts = np.bincount(values.astype(int))[int(values.min()) :]
    return bool(len(counts) > 1 and counts.min() >= 3)


def plain_name(column: Column) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", (column.heading or "")[:200])
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


def _class_name_rank(column: Column) -> int:
    name = plain_name(column)
    if COUNT_NAME.fullmatch(name):
        return 0
    if TRUTH_NAME.fullmatch(name):
        return 3
    # "cluster" is more likely an earlier result than the truth.
    return 0 if not GROUP_NAME.fullmatch(name) else 1 if "cluster" in name else 2


def _is_whole(values: np.ndarray) -> bool:
    return bool((values == np.rint(values)).all())


def sample_text(column: Column, rows: np.ndarray) -> pa.Array:
    cells = column.cells.take(rows[:: 1 + len(rows) // SAMPLE_ROWS])
    return pc.utf8_trim_whitespace(cells.cast(pa.string()))


def _own_use(column: Column, rows: np.ndarray, first: bool) -> Use:
    filled = rows[~column.missing[rows]]
    if not len(filled):
        return Use(Role.EMPTY, "it has no values")
    if column.declared is not None:
        return Use(column.declared, f"the file marks it as a {column.declared}")
    values = column.numbers[filled]
    values = values[~np.isnan(values)]
    if column.mixed_units or 2 * len(values) < len(filled):
        return _text_use(column, filled)
    if is_constant(values):
        return Use(Role.CONSTANT, "it has one value throughout")
    if _is_date_number(plain_name(column), values):
        return Use(Role.DATE, "it holds dates or times")
    if _is_whole(values) and (use := _whole_number_use(column, filled, values, first)):
        return use
    if 2 * len(values) < len(rows):
        return Use(Role.EMPTY, "it is blank in most rows")
    middle = float(np.median(values[:SAMPLE_ROWS]))
    span = float(values.max()) - float(values.min())
    if span < 1e-3 * abs(middle) and np.mean(values == middle) >= 0.9:
        return Use(Role.CONSTANT, "it has one value nearly throughout, and barely strays from it")
    return Use(Role.FEATURE, "it holds numbers")


def _is_date_number(name: str, values: np.ndarray) -> bool:
    """Days as a spreadsheet counts them, or seconds since 1970, under a name that says so."""
    if DATE_NAME.fullmatch(name):
        return bool(values.min() > 20_000)
    if not TIME_NAME.fullmatch(name) or COUNT_NAME.fullmatch(name):
        return False
    return any(low < values.min() and values.max() < high for low, high in RECENT_DATES)


def _text_use(column: Column, filled: np.ndarray) -> Use:
    if matches(sample_text(column, filled), DATE).mean() > 0.5:
        return Use(Role.DATE, "it holds dates or times")
    counts = pc.value_counts(column.cells.take(filled)).field(1).to_numpy()
    if len(counts) == 1 and len(filled) > 1:
        return Use(Role.CONSTANT, "it has one value throughout")
    named = _class_name_rank(column) > 0 and len(counts) < len(filled)
    repeated = np.median(counts) >= 2 and np.sort(counts)[-2:].min() >= 2
    complete = 2 * len(filled) > len(column.missing)
    if len(counts) <= MOST_CLASSES and (named or (repeated and complete)):
        return Use(Role.CATEGORY, f"it sorts the rows into {len(counts)} groups")
    if column.mixed_units:
        return Use(Role.TEXT, "its numbers are in different units")
    if len(counts) == len(filled) and complete:
        return Use(Role.IDENTIFIER, "it has different text in every row")
    return Use(Role.TEXT, "it holds text")


def _whole_number_use(
    column: Column, filled: np.ndarray, values: np.ndarray, first: bool
) -> Use | None:
    name, text = plain_name(column), sample_text(column, filled)
    if _class_name_rank(column):
        distinct = len(np.unique(values))
        if distinct <= MOST_CLASSES and distinct <= max(len(values) / 2, 3):
            return Use(Role.CATEGORY, f"it is named like a class and has {distinct} values")
    if IDENTIFIER_NAME.fullmatch(name):
        return Use(Role.IDENTIFIER, "it is named like an identifier")
    if matches(text, COMPACT_DATE).all():
        return Use(Role.DATE, "it holds dates or times")
    if matches(text, r"0\d\d+").any() and matches(text, r"\d{4,}").all():
        return Use(Role.IDENTIFIER, "it holds codes with leading zeros")
    if column.heading is not None and SERIAL_NAME.fullmatch(name) and column.heading != "NO":
        unnamed = not column.heading.strip()
        if (first or not unnamed) and len(np.unique(values)) == len(values):
            reason = "it is a saved index" if unnamed else "it is named like a serial number"
            return Use(Role.IDENTIFIER, reason)
        if first and unnamed and np.mean(np.diff(values) == 1) > 0.5:
            return Use(Role.IDENTIFIER, "it is a saved index")
    counts = len(values) > 4 and values[0] in (0, 1) and (np.diff(values) == 1).all()
    if first and counts and not AXIS_NAME.fullmatch(column.heading or ""):
        return Use(Role.IDENTIFIER, "it counts the rows")
    return None


def _ends_in_class_codes(
    columns: tuple[Column, ...], uses: dict[str, Use], rows: np.ndarray
) -> bool:
    """The layout of many public data sets: measurements, then a class with no name, or "y"."""
    features = [column for column in columns if uses[column.name].role is Role.FEATURE]
    last = columns[-1]
    if len(features) < 3 or features[-1] is not last:
        return False
    values = last.numbers[rows]
    if np.isnan(values).any() or not has_few_codes(values):
        return False
    if last.name == "y":
        return all(column.name != "x" for column in columns)
    in_blocks = np.count_nonzero(np.diff(values)) == np.ptp(values)
    return last.heading is None and bool(in_blocks)

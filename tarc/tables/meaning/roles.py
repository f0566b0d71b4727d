"""Guess what each column is for. Dropping a measurement is as bad as keeping an identifier."""

import re
import sys

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tarc.tables.formats.cells import matches
from tarc.tables.meaning.words import SECONDS
from tarc.tables.model import Column, Role, Use

SAMPLE_ROWS = 2_000
MOST_CLASSES = 100
FEW_VALUES = 10
DECLARED = {
    Role.FEATURE: "a coordinate",
    Role.LABELS: "the class",
    Role.CATEGORY: "a category",
    Role.IDENTIFIER: "its index",
    Role.DATE: "a date",
    Role.TEXT: "text",
}
RECENT_DATES = ((36_000, 55_000), (1e9, 2.5e9), (1e12, 2.5e12))

# These match a name in lower case, with single spaces between its words.
IDENTIFIER_NAME = re.compile(
    r"(?:.* )?(?:id|uuid|identifier|zip|zipcode|postcode|(?:zip|postal) code|phone)(?: \d+)?"
    r"|id .*|unnamed \d+|index level \d+|(?:row|user|customer|patient|sample|subject)id"
    r"|(?:row|sample|subject|patient|participant|respondent|case|record|item|specimen|student"
    r"|customer|order|serial|account|invoice|plot|ticket)(?: code)? (?:number|num|no|nr)"
    r"|subject|patient|participant|respondent|bib|ticket"
)
SERIAL_NAME = re.compile(
    r"(?:.* )?(?:no|nr|key|code|serial)|index|idx|number|num|obs|rownames|level \d+|"
    r"|row|sample|case|record|item|specimen|student|customer|order|account|invoice"
)
NOMINAL_NAME = re.compile(
    r"(?:.* )?(?:code|region|channel|district|state|province|county|country|city|site|station"
    r"|store|branch|department|batch|origin|sex|gender|race|ethnicity|occupation|brand)"
)
TRUTH_NAME = re.compile(
    r"(?:.* )?(?:class|classes|label|labels|species|target|truth|klasse|classe|clase)"
    r"(?: (?:id|name|no|number|code|\d+))?|y true"
)
GROUP_NAME = re.compile(
    r"(?:.* )?(?:cluster|group|category|type|variety|cultivar|diagnosis|outcome|gruppe|groupe"
    r"|grupo)(?: (?:id|name|no|number|code|\d+))?"
)
QUALIFIED_GROUP = re.compile(r"(?!cell |true ).+ (?:group|category|type)(?: .*)?")
SURVEY_RECORDS = re.compile(
    r"status|progress|duration in seconds|finished|location (?:latitude|longitude)|response id"
    r"|distribution channel|user language|q recaptcha score|lastpage|submitdate|startlanguage|seed"
)
CLOCK_NAME = re.compile(
    r"(?:.* )?(?:start|started|end|ended|arrival|departure|clock|hour|timestamp|created|at|of day"
    r"|sunrise|sunset|bedtime|uhrzeit|heure|hora)(?: time)?"
)
COUNT_NAME = re.compile(r"(?:n|no|num|number|count|total|per|percent)\b.*|.*\b(?:per|of|in|to) .*")
DATE_NAME = re.compile(r"(?:.* )?(?:date|datum|timestamp|datetime)(?: .*)?")
TIME_NAME = re.compile(r"(?:.* )?(?:day|month|week|time|created|updated|born|dob)")
AXIS_NAME = re.compile(r"[xyztij]\d?|col")

MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
TIME = r"\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|[a-z]{3,4})? ?(?:[+-]\d\d?:?\d*)?"
DATE = (
    rf"(?i)\s*(?:(?:\d{{1,4}}[-/.]\d{{1,2}}[-/.]\d{{1,4}}|\d{{4}}[-/](?:\d\d|q\d)"
    rf"|(?:\d{{1,2}}[-. ]+)?{MONTH}[-, ]+(?:\d{{1,2}},? )?\d{{2,4}})(?:[t, ]+{TIME})?|{TIME})\s*"
)
COMPACT_DATE = r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])"


def guess_uses(
    columns: tuple[Column, ...], rows: np.ndarray, needs_features: bool = True
) -> dict[str, Use]:
    """The role of each column and the reason for it, judged on the given rows."""
    uses = {c.name: _own_use(c, rows, first=c is columns[0] and len(columns) > 1) for c in columns}
    uses |= _uses_in_context(columns, uses, rows)
    if needs_features and not any(use.role is Role.FEATURE for use in uses.values()):
        for column in columns:
            if column.is_numeric and uses[column.name].role in (Role.CONSTANT, Role.EMPTY):
                uses[column.name] = Use(Role.FEATURE, "no other column holds measurements")
    return uses | _true_labels(columns, uses, rows)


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
    if column.declared is Role.UNUSED:
        return Use(Role.UNUSED, "it describes the points and does not place them")
    if column.declared is not None and not (column.read_as and column.declared is Role.CATEGORY):
        return Use(column.declared, f"the file marks it as {DECLARED[column.declared]}")
    if column.vectors is not None:
        return Use(Role.FEATURE, "it holds lists of numbers")
    values = column.numbers[filled]
    values = values[~np.isnan(values)]
    if column.mixed_units or 2 * len(values) < len(filled):
        return _text_use(column, filled)
    if is_constant(values):
        return Use(Role.CONSTANT, "it has one value throughout")
    if _is_date_number(plain_name(column), values):
        return Use(Role.DATE, "it holds dates or times")
    if (
        _is_whole(values)
        and column.read_as != SECONDS
        and (use := _whole_number_use(column, filled, values, first))
    ):
        return use
    if 2 * len(values) < len(rows):
        return Use(Role.EMPTY, "it is blank in most rows")
    middle = float(np.median(values[:SAMPLE_ROWS]))
    span = float(values.max()) - float(values.min())
    if span < 1e-3 * abs(middle) and np.mean(values == middle) >= 0.9:
        return Use(Role.CONSTANT, "it has one value nearly throughout, and barely strays from it")
    return Use(
        Role.FEATURE, f"it is read as {column.read_as}" if column.read_as else "it holds numbers"
    )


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
    if column.read_as:
        return None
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
    if NOMINAL_NAME.fullmatch(name) and not COUNT_NAME.fullmatch(name):
        distinct = len(np.unique(values))
        if distinct <= min(MOST_CLASSES, len(values) / 3):
            return Use(Role.CATEGORY, f"it is named like a category and has {distinct} codes")
    if first and _counts_rows(values, may_restart=column.heading is not None):
        return None if AXIS_NAME.fullmatch(name) else Use(Role.IDENTIFIER, "it counts the rows")
    return None


def _counts_rows(values: np.ndarray, may_restart: bool) -> bool:
    if len(values) <= 4 or values[0] not in (0, 1):
        return False
    steps = np.diff(values)
    # Rows that were deleted leave holes in the count.
    return bool(np.mean(steps == 1) >= 0.8 and (may_restart or (steps > 0).all()))


def _uses_in_context(
    columns: tuple[Column, ...], uses: dict[str, Use], rows: np.ndarray
) -> dict[str, Use]:
    """Numbers that only the other columns show to be no measurements."""
    features = [c for c in columns if uses[c.name].role is Role.FEATURE and c.vectors is None]
    found = {}
    records = [c.name for c in columns if SURVEY_RECORDS.fullmatch(plain_name(c))]
    if len(records) >= 4 and any(column.name not in records for column in features):
        found = dict.fromkeys(
            records, Use(Role.TEXT, "it is the survey tool's record, not an answer")
        )
    dated = any(use.role is Role.DATE for use in uses.values())
    for column in features:
        if column.read_as == SECONDS and _is_time_of_day(column, rows, dated):
            found[column.name] = Use(Role.DATE, "it holds dates or times")
    if len(features) > 2 and features[0] is columns[0] and _is_bare_identifier(features, rows):
        found[columns[0].name] = Use(
            Role.IDENTIFIER, "it comes first and holds long, distinct codes"
        )
    return found


def _is_time_of_day(column: Column, rows: np.ndarray, dated: bool) -> bool:
    name = plain_name(column)
    on_the_clock = matches(sample_text(column, rows), r"(?:[01]?\d|2[0-3]):\d\d.*|\D*").all()
    beside_date = dated and name in ("", "time", "zeit", "time utc")
    return bool(on_the_clock and (beside_date or CLOCK_NAME.fullmatch(name)))


def _is_bare_identifier(features: list[Column], rows: np.ndarray) -> bool:
    """Whether an unnamed first column has whole numbers, hardly repeated, that dwarf all others."""
    first, *others = (_known(column, rows[:SAMPLE_ROWS]) for column in features[:100])
    if features[0].heading is not None or len(first) < 10 or not _is_whole(first):
        return False
    largest = max(np.median(np.abs(values)) if len(values) else 0 for values in others)
    distinct = len(np.unique(first)) >= 0.8 * len(first)
    return bool(distinct and first.min() > 0 and np.median(first) / 100 > max(largest, 100))


def _known(column: Column, rows: np.ndarray) -> np.ndarray:
    values = column.numbers[rows]
    return values[~np.isnan(values)]


def _true_labels(
    columns: tuple[Column, ...], uses: dict[str, Use], rows: np.ndarray
) -> dict[str, Use]:
    """A category that is named like a class or, without a name, stands where classes do."""
    if declared := [name for name, use in uses.items() if use.role is Role.LABELS]:
        return {name: Use(Role.CATEGORY, uses[name].reason) for name in declared[1:]}
    named = [
        column
        for column in columns
        if uses[column.name].role is Role.CATEGORY
        and _class_name_rank(column)
        and not QUALIFIED_GROUP.fullmatch(plain_name(column))
        and (_class_name_rank(column) == 3 or _commonest_share(column, rows) < 0.9)
    ]
    if named:
        name = max(reversed(named), key=_class_name_rank).name
        return {name: Use(Role.LABELS, uses[name].reason)}
    kept = [c for c in columns if uses[c.name].role in (Role.FEATURE, Role.CATEGORY)]
    features = [c for c in kept if uses[c.name].role is Role.FEATURE]
    is_y = bool(kept) and kept[-1].name == "y" and "x" not in uses
    ends = [c for c in kept[-1:] + kept[:1] if c.heading is None or (is_y and c is kept[-1])]
    for column in sorted(ends, key=lambda column: column in features):
        if column not in features:
            return {column.name: Use(Role.LABELS, uses[column.name].reason)}
        if _holds_class_numbers(column, features, rows):
            place = "last" if column is kept[-1] else "first"
            return {
                column.name: Use(Role.LABELS, f"it comes {place} and holds a few class numbers")
            }
    return {}


def _commonest_share(column: Column, rows: np.ndarray) -> float:
    text = sample_text(column, rows)
    return pc.max(pc.value_counts(text).field(1)).as_py() / len(text)


def _holds_class_numbers(column: Column, features: list[Column], rows: np.ndarray) -> bool:
    """The layout of many public data sets: a few numbers, sorted or unlike all the measurements."""
    values = column.numbers[rows]
    if len(features) < 3 or not _is_whole(values):
        return False
    classes, counts = np.unique(values, return_counts=True)
    if len(classes) > 3 * FEW_VALUES or counts.min() < 3 or np.abs(classes).max() > 3 * FEW_VALUES:
        return False
    if column.name == "y":
        return len(classes) <= FEW_VALUES + 1
    sample = rows[:: 1 + len(rows) // SAMPLE_ROWS]
    others = [len(np.unique(_known(c, sample))) for c in features[:100] if c is not column]
    is_last = column is features[-1]
    if np.count_nonzero(np.diff(values)) < len(classes):
        # The first axis of a grid is sorted too.
        return is_last or bool(np.median(others) > len(classes))
    return (
        is_last
        and len(others) > 3
        and len(classes) <= FEW_VALUES
        and min(others) > 2 * len(classes)
    )

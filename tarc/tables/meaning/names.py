"""What a column's name suggests. A name is only a hint: its values must agree."""

import re
from enum import Enum, auto

from tarc.tables.model import Column


class Hint(Enum):
    TRUTH = auto()
    GROUP = auto()
    CLUSTER = auto()
    """More likely an earlier result than the truth."""
    CODE = auto()
    IDENTIFIER = auto()
    SERIAL = auto()
    """An identifier only if its values differ."""
    DATE = auto()
    TIME = auto()
    CLOCK = auto()
    AXIS = auto()


CLASS_HINTS = (Hint.CLUSTER, Hint.GROUP, Hint.TRUTH)
"""From the weakest."""
LAST_WORDS = {
    Hint.TRUTH: "class classes label labels species target truth klasse classe clase",
    Hint.GROUP: "group category type variety cultivar diagnosis outcome gruppe groupe grupo",
    Hint.CLUSTER: "cluster",
    Hint.CODE: "region channel district state province county country city site station store "
    "branch department batch origin destination sex gender race ethnicity occupation brand",
    Hint.IDENTIFIER: "uuid identifier zip zipcode postal postcode phone unnamed",
    Hint.SERIAL: "key serial",
    Hint.TIME: "day month week updated born dob",
    Hint.CLOCK: "start started end ended arrival departure clock hour created at sunrise sunset "
    "uhrzeit heure hora",
}
HINTS = {word: hint for hint, words in LAST_WORDS.items() for word in words.split()}
NUMBERED_THING = re.compile(
    r"(?:row|sample|subject|patient|participant|respondent|case|record|item|specimen|student|user"
    r"|customer|order|account|invoice|plot|ticket|bib)(?:id)?"
)
TAGS = re.compile(r"(?: (?:id|name|no|nr|num|number|code|time|\d+))+$")
AMOUNT = re.compile(r"(?:n|no|num|number|count|total|per|percent) .*|.* (?:per|of|in|to) .*")


def plain_name(column: Column) -> str:
    """In lower case, with single spaces between its words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", (column.heading or "")[:200])
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


def hint_of(column: Column) -> Hint | None:
    """The last word says what a column is, once tags such as "id" and "2" are taken off."""
    name = plain_name(column)
    stem, words = TAGS.sub("", name), name.split()
    if column.heading in (None, "NO"):  # Nitric oxide.
        return None
    if {"date", "datum", "timestamp", "datetime"}.intersection(words):
        return Hint.DATE
    if AMOUNT.fullmatch(name):
        return None
    qualifier, _, last = stem.rpartition(" ")
    hint = Hint.TRUTH if name == "y true" else HINTS.get(last)
    if last in ("group", "category", "type") and qualifier not in ("", "cell", "true"):
        return Hint.CODE
    if hint in CLASS_HINTS:
        return hint
    if "id" in words or NUMBERED_THING.fullmatch(stem):
        return Hint.IDENTIFIER
    if "code" in words and hint is None:
        return Hint.CODE
    if re.fullmatch(r"(?:.* )?(?:no|nr|level \d+)|index|idx|number|num|obs|rownames|", name):
        return Hint.SERIAL
    if re.fullmatch(r"[xyztij]\d?|col", name):
        return Hint.AXIS
    return hint or (Hint.TIME if "time" in words else None)

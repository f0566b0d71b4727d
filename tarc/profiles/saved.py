"""What someone has said about their data, as JSON: how to read each file, and clusters' names.

It holds names of columns and numbers of rows, so it goes in a settings file and never in a link.
"""

import base64
import zlib
from dataclasses import asdict, dataclass, field
from types import UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np

from tarc.examples.edits import MOST_EDITS
from tarc.profiles.names import MOST_KEPT, Naming, tidy_name
from tarc.refusal import Refusal
from tarc.tables import MAX_ROWS, Choices, ReadOptions

MOST_SOURCES = 8
MOST_NAMED_ROWS = 10 * MAX_ROWS
"""Over all names, since a few bytes can stand for millions of rows."""

Record = TypeVar("Record", ReadOptions, Choices)


@dataclass(frozen=True)
class FileChoices:
    name: str
    options: ReadOptions = field(default_factory=ReadOptions)
    choices: Choices = field(default_factory=Choices)

    @property
    def is_all_guessed(self) -> bool:
        return self == FileChoices(self.name)


@dataclass(frozen=True)
class Saved:
    """Both are in order of use, the latest last."""

    files: dict[str, FileChoices] = field(default_factory=dict)
    """By the SHA-256 of the file's content."""
    namings: dict[str, Naming] = field(default_factory=dict)
    """By the rows that they name. The key for a file's rows starts with its SHA-256."""

    def updated(self, newer: "Saved") -> "Saved":
        return Saved(_latest(self.files, newer.files), _latest(self.namings, newer.namings))

    def about(self, source: str) -> "Saved":
        """The part on one file, with all its sheets, or on one sample."""
        return Saved(
            {key: each for key, each in self.files.items() if key == source},
            {key: each for key, each in self.namings.items() if key.split("/")[0] == source},
        )

    @property
    def is_empty(self) -> bool:
        named = any(naming.given for naming in self.namings.values())
        return not named and all(each.is_all_guessed for each in self.files.values())

    def to_json(self) -> dict[str, object]:
        files = {
            key: {
                "name": each.name,
                "options": _given(each.options),
                "choices": _given(each.choices),
            }
            for key, each in self.files.items()
        }
        names = {
            key: [[name, _packed(rows)] for name, rows in naming.given]
            for key, naming in self.namings.items()
        }
        return {"files": files, "names": names}

    @classmethod
    def from_json(cls, value: Any) -> "Saved":
        try:
            files = {
                key: FileChoices(
                    _as_type(each["name"], str),
                    _record(ReadOptions, each["options"]),
                    _record(Choices, each["choices"]),
                )
                for key, each in value["files"].items()
            }
            return cls().updated(cls(files, _namings(value["names"])))
        except (ValueError, TypeError, KeyError, AttributeError, OverflowError, zlib.error):
            raise Refusal(
                "The saved choices and clusters' names are damaged or from a newer release, so "
                "they were not taken. Update the app, or make them again."
            ) from None


def _latest(older: dict[str, Any], newer: dict[str, Any]) -> dict[str, Any]:
    kept = [entry for entry in older.items() if entry[0] not in newer]
    return dict([*kept, *newer.items()][-MOST_SOURCES:])


def _given(record: Record) -> dict[str, object]:
    guessed = asdict(type(record)())
    return {name: value for name, value in asdict(record).items() if value != guessed[name]}


def _record(kind: type[Record], given: dict[str, Any]) -> Record:
    hints = get_type_hints(kind)
    return kind(**{name: _as_type(value, hints[name]) for name, value in given.items()})


def _as_type(value: Any, hint: Any) -> Any:
    """A JSON value as the field's type. The one union is "or None", and None is never saved."""
    origin, parts = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        return _as_type(value, parts[0])
    if origin is tuple and isinstance(value, list):
        kinds = parts[:1] * len(value) if parts[-1] is ... else parts
        return tuple(_as_type(item, kind) for item, kind in zip(value, kinds, strict=True))
    if hint is float and type(value) is int:
        return float(value)
    if value in parts if origin is Literal else type(value) is hint:
        return value
    raise TypeError(hint)


def _namings(given: dict[str, Any]) -> dict[str, Naming]:
    namings, total = {}, 0
    for key, entries in given.items():
        names = []
        for name, packed in entries[-MOST_KEPT:]:
            names.append((tidy_name(name), rows := _unpacked(packed)))
            if (total := total + len(rows)) > MOST_NAMED_ROWS:
                raise ValueError
        namings[key] = Naming(tuple(names))
    return namings


def _packed(rows: np.ndarray) -> str:
    """A bit for each row, compressed. The first bits are for points added by hand."""
    bits = np.packbits(np.bincount(rows + MOST_EDITS) > 0)
    return base64.b64encode(zlib.compress(bits.tobytes())).decode()


def _unpacked(text: str) -> np.ndarray:
    unpacker = zlib.decompressobj()
    bits = unpacker.decompress(base64.b64decode(text, validate=True), MAX_ROWS // 4)
    if not unpacker.eof:
        raise ValueError
    return np.flatnonzero(np.unpackbits(np.frombuffer(bits, np.uint8))) - MOST_EDITS

"""Answers whose order only the table's owner knows."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tarc.tables.choosing.classes import read_classes
from tarc.tables.errors import TableError
from tarc.tables.meaning.words import in_order, tidied
from tarc.tables.model import Table
from tarc.wording import names_listed, quoted

MOST_STEPS = 20
FIRST_NUMBER = re.compile(r"(?:(?<!\w)-)?[0-9]+(?:\.[0-9]+)?")


def answers_of(table: Table, name: str) -> tuple[str, ...]:
    """Those that can be put in order: by their ranks, or any numbers in them, or the alphabet."""
    column = table.column(name)
    rows = np.flatnonzero(table.is_point & ~column.missing)
    if (column.is_numeric and not column.read_as) or len(column.cells.unique()) > 5 * MOST_STEPS:
        return ()
    typed = read_classes(column, rows, [])[1]
    answers = list(dict(zip(tidied(typed), typed, strict=True)).values())
    if not column.read_as:
        answers.sort(key=lambda answer: [float(n) for n in FIRST_NUMBER.findall(answer)])
    return tuple(answers) if 2 <= len(answers) <= min(MOST_STEPS, len(rows) - 1) else ()


def with_orders(table: Table, orders: Sequence[tuple[str, Sequence[str]]]) -> Table:
    """The same table, with ranks in these columns. An answer that is not listed is a gap."""
    ranked = {}
    for name, answers in orders:
        if len(set(tidied(answers))) < max(len(answers), 2):
            message = f"The order of {quoted(name)} needs two or more answers, each listed once."
            raise TableError(message, "orders")
        ranked[name] = in_order(table.column(name, "orders"), answers)
        if np.isnan(ranked[name].numbers).all():
            message = f"{quoted(name)} has none of the answers {names_listed(answers)}."
            raise TableError(message, "orders")
    columns = tuple(ranked.get(column.name, column) for column in table.columns)
    return replace(table, columns=columns) if ranked else table

"""Which rows and columns of a table were clustered, in the same words wherever it is said."""

import numpy as np

from tarc.tables import Role, Selection
from tarc.wording import columns_listed, counted


def scope_of(selection: Selection, shown: int = 12) -> str:
    """Such as '148 of 152 rows, on 2 of 5 columns: "mass" and "wing".'"""
    table = selection.table
    rows = f"{len(selection.rows):,} of {counted(table.n_rows, 'row')}"
    if selection.dataset.is_distance_matrix:
        return f"{rows}, on the distances between them."
    names = [column.name for column in table.columns]
    features = [name for name in names if selection.uses[name].role is Role.FEATURE]
    columns = f"{len(features):,} of {counted(len(names), 'column')}"
    return f"{rows}, on {columns}: {columns_listed(features, names, shown)}."


def treatment_of(selection: Selection) -> str:
    """What was done to the values that a reader of the results must know."""
    made = selection.choices
    columns = (selection.table.column(name) for name in made.features or ())
    filled = made.missing == "impute" and any(
        each.is_numeric and np.isnan(selection.numbers(each.name)).any() for each in columns
    )
    changes = {"Gaps filled in.": filled, "Log scale.": made.log, "Standardised.": made.standardise}
    return " ".join(words for words, happened in changes.items() if happened)

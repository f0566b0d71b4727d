"""Which rows and columns of a table were clustered, in the same words wherever it is said."""

from tarc.tables import Role, Selection
from tarc.wording import columns_listed, counted


def scope_of(selection: Selection) -> str:
    """Such as '148 of 152 rows, on 2 of 5 columns: "mass" and "wing".'"""
    table = selection.table
    rows = f"{len(selection.rows):,} of {counted(table.n_rows, 'row')}"
    if selection.dataset.is_distance_matrix:
        return f"{rows}, on the distances between them."
    names = [column.name for column in table.columns]
    features = [name for name in names if selection.uses[name].role is Role.FEATURE]
    columns = f"{len(features):,} of {counted(len(names), 'column')}"
    return f"{rows}, on {columns}: {columns_listed(features, names)}."

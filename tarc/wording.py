"""Short plain-text phrases for notices, however long the lists and cells behind them."""

from collections.abc import Iterable, Sequence

import numpy as np

SHOWN = 5
LONGEST_QUOTE = 40


def quoted(text: object) -> str:
    line = "".join(c if c.isprintable() else " " for c in str(text)[: LONGEST_QUOTE + 1])
    return f'"{line[:LONGEST_QUOTE]}…"' if len(line) > LONGEST_QUOTE else f'"{line}"'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def number_text(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:.15g}".replace("e-0", "e-")


def percent(share: float) -> str:
    """Whole percents, or two figures of one that would round away."""
    return f"{share:.0%}" if share >= 0.095 else f"{100 * share:.2g}%"


def listed(first_items: Iterable[str], total: int) -> str:
    items = list(first_items)
    if total > len(items):
        items.append(f"{total - len(items):,} more")
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def names_listed(names: Sequence[str], shown: int = SHOWN) -> str:
    return listed(map(quoted, names[:shown]), len(names))


def rows_listed(numbers: np.ndarray) -> str:
    return (
        f"row{'' if len(numbers) == 1 else 's'} {listed(map(str, numbers[:SHOWN]), len(numbers))}"
    )


def unique_names(headings: Sequence[str]) -> list[str]:
    """A distinct name on one line for each heading: `x`, `x (2)`, `column 3`."""
    wanted = [" ".join(text.split()) or f"column {i}" for i, text in enumerate(headings, 1)]
    taken = set(wanted)
    copies: dict[str, int] = {}
    names = []
    for stem in wanted:
        name = stem
        if stem in copies:
            while name in taken:
                copies[stem] += 1
                name = f"{stem} ({copies[stem]})"
            taken.add(name)
        copies.setdefault(stem, 1)
        names.append(name)
    return names

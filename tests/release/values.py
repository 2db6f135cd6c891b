"""Boils a table down to a few rows and its totals, and compares a later table with that.

Rows are kept as lines of CSV, so that a correction of a wrong result is a readable edit.
"""

import csv
import io
import math
from typing import Any, Dict, Iterator, List, Optional

from observe import PRINTED, Outcome, Table, parse_csv

TOLERANCE = 1e-9
MOST_ROWS = 6
# They hold the time, a search's effort, or wording.
UNPINNED_COLUMNS = ("imported_at", "steps", "description", "error", "finding")
UNPINNED_TABLES = ("repairs", "reading")
# A table with a row for each metric, policy and the like may gain rows, so it is kept whole.
OPEN_LISTS = ("metric", "policy", "query", "key")
PLACEMENT_TABLES = ("best", "pareto", "assignment", "distribution", "controllers", "limits", "cloud", PRINTED)
# Among placements that tie, and among methods, a search is free to choose.
SEARCH_COLUMNS = ("k", "objective", "best", "bound", "proven")

Row = Dict[str, str]
Digest = Dict[str, Any]


def number(cell: str) -> Optional[float]:
    try:
        return float(cell)
    except ValueError:
        return None


def same(released: str, found: str) -> bool:
    old, new = number(released), number(found)
    if released == found or old is None or new is None:
        return released == found
    return math.isclose(old, new, rel_tol=TOLERANCE, abs_tol=TOLERANCE)


def rows_of(table: Table) -> List[Row]:
    return [dict(zip(table[0], cells)) for cells in table[1:]]


def line(cells: List[str]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow(cells)
    return text.getvalue()


def sample(rows: List[Row]) -> List[Row]:
    return rows[::max(1, math.ceil(len(rows) / MOST_ROWS))]


def totals(rows: List[Row], columns: List[str]) -> Row:
    """Of text, the lengths are summed."""
    def size(cell: str) -> float:
        value = number(cell)
        return abs(value) if value is not None and math.isfinite(value) else len(cell)

    return {column: f"{math.fsum(size(row[column]) for row in rows):.12g}" for column in columns}


def digest(table: Table, searched: bool) -> Digest:
    rows = rows_of(table)
    columns = [column for column in table[0] if column not in UNPINNED_COLUMNS]
    found: Digest = {"rule": "equal", "count": len(rows)}
    if searched:
        columns = list(SEARCH_COLUMNS)
        found["rule"] = "no worse"
    elif any(column in OPEN_LISTS for column in columns):
        found = {"rule": "among"}
    elif len(rows) > MOST_ROWS:
        found["totals"] = line(list(totals(rows, columns).values()))
        rows = sample(rows)
    found["rows"] = [line(columns), *(line([row[column] for column in columns]) for row in rows)]
    return found


def digests(call: str, outcome: Outcome) -> Dict[str, Digest]:
    found = {}
    for name, table in outcome.tables.items():
        if name in UNPINNED_TABLES or (name == PRINTED and len(outcome.tables) > 1):
            continue
        of_placement = name.startswith("place-") or (call.startswith("place") and name in PLACEMENT_TABLES)
        searched = of_placement and "--method exhaustive" not in call
        if not searched or name.endswith("best"):
            found[name] = digest(table, searched)
    return found


def changed_cells(released: Row, found: Row) -> List[str]:
    return [f"{column} was {cell!r} and is {found[column]!r}"
            for column, cell in released.items() if not same(cell, found[column])]


def worsened_cells(released: Row, found: Row) -> List[str]:
    """The score may fall and the bound may rise, but neither past what the release had shown."""
    def within(low: str, cell: str, high: str) -> bool:
        return same(low, cell) or same(high, cell) or float(low or 0) < float(cell or 0) < float(high)

    faults = changed_cells({column: released[column] for column in ("k", "objective")}, found)
    for column in ("best", "bound"):
        if not within(released["bound"], found[column], released["best"]):
            faults.append(f"{column} is {found[column]}, outside {released['bound']} to {released['best']}")
    if found["proven"] < released["proven"]:
        faults.append("it is no longer proven")
    return faults


def differences(released: Digest, table: Table) -> Iterator[str]:
    kept = parse_csv("\n".join(released["rows"]))
    columns, old_rows, rows = kept[0], rows_of(kept), rows_of(table)
    lost = [column for column in columns if column not in table[0]]
    if lost:
        yield f"the columns {lost} are gone"
    elif released["rule"] == "among":
        for old in old_rows:
            nearest = min((changed_cells(old, row) for row in rows), key=len, default=["it is gone"])
            yield from (f"row {line(list(old.values()))}: {fault}" for fault in nearest)
    elif len(rows) != released["count"]:
        yield f"it had {released['count']} rows and has {len(rows)}"
    else:
        if "totals" in released:
            old_totals = dict(zip(columns, released["totals"].split(",")))
            yield from (f"the total of {fault}" for fault in changed_cells(old_totals, totals(rows, columns)))
            rows = sample(rows)
        compare = worsened_cells if released["rule"] == "no worse" else changed_cells
        for old, row in zip(old_rows, rows):
            yield from (f"row {line(list(old.values()))}: {fault}" for fault in compare(old, row))

# mypy: allow-subclassing-any
"""A run's tables as DataFrames, with the column types that the program declares."""

import json
from typing import Any, Dict, Iterator, List, Mapping, Optional

import pandas

from .errors import Error
from .figures import Figures
from .keys import holds_nodes, keyed_column
from .program import Reply


def column_of(values: List[Any], kind: str) -> pandas.Series:
    if kind == "text":
        return pandas.Series(values, dtype=object)
    if kind == "real":
        return pandas.Series(values, dtype="float64")
    if kind == "int":
        return pandas.Series(values, dtype="Int64" if None in values else "int64")
    has_numbers_only = bool(values) and not any(isinstance(value, str) for value in values)
    return pandas.Series(values, dtype=None if has_numbers_only else object)


class Tables(Mapping[str, pandas.DataFrame]):
    """Every table of one run, by name. Each is parsed when it is first used."""

    def __init__(self, records: List[bytes], keys: Optional[Mapping[str, object]] = None) -> None:
        self._keys = keys
        headings = [json.loads(record) for record in records[:-1:2]]
        self._headings = {heading["name"]: heading for heading in headings}
        self._rows = dict(zip(self._headings, records[1::2]))
        self._frames: Dict[str, pandas.DataFrame] = {}

    def __getitem__(self, name: str) -> pandas.DataFrame:
        if name not in self:
            raise KeyError(f"this run has no table {name!r}, only {', '.join(self)}")
        if name not in self._frames:
            self._frames[name] = self._parse(name)
        return self._frames[name]

    def __contains__(self, name: object) -> bool:
        return name in self._headings

    def __iter__(self) -> Iterator[str]:
        return iter(self._headings)

    def __len__(self) -> int:
        return len(self._headings)

    def __repr__(self) -> str:
        return f"<tables: {', '.join(self)}>"

    def main(self) -> pandas.DataFrame:
        for name, heading in self._headings.items():
            if heading["main"]:
                return self._parse(name)
        return pandas.DataFrame()

    def _parse(self, name: str) -> pandas.DataFrame:
        heading = self._headings[name]
        objects = json.loads(self._rows[name])
        if objects is None:
            raise Error(f"the table {name!r} has {heading['rows']:,} rows, so it is fetched only "
                        f"on request; run again with table={name!r}")
        rows = [list(row.values()) for row in objects]
        # By position, since a query may repeat a column's name.
        frame = pandas.DataFrame({at: self._column(name, column, kind, [row[at] for row in rows])
                                  for at, (column, kind) in enumerate(heading["columns"])})
        frame.columns = [column for column, _ in heading["columns"]]
        return frame

    def _column(self, table: str, name: str, kind: str, values: List[Any]) -> pandas.Series:
        if self._keys is not None and kind == "text" and holds_nodes(table, name):
            return keyed_column(name, values, self._keys)
        return column_of(values, kind)


class Result(pandas.DataFrame):
    """A run's main table. Frames that are made from it are plain DataFrames.

    `tables` has all the tables of the run and `figures` its figures, `notes` and `warnings` are the
    program's, and `text` is the main table in the form that `format=` asked for.
    """

    _metadata = ["tables", "figures", "notes", "text", "warnings"]
    tables: Tables
    figures: Figures
    notes: List[str]
    warnings: List[str]
    text: str


def result_of(reply: Reply, keys: Optional[Mapping[str, object]]) -> Result:
    tables = Tables(reply.records, keys)
    result = Result(tables.main())
    # pandas' own assignment would overwrite a query's column of the same name.
    result.__dict__.update(tables=tables, notes=reply.said("note"), text=reply.text,
                           warnings=reply.said("warning"),
                           figures=Figures(reply.records[-1] if reply.records else b""))
    return result

"""Writes a seeded random network as people and their tools lay tables out, with random margins."""

import csv
import io
import itertools
import random
import re
from typing import Callable, Dict, FrozenSet, List, NamedTuple, Sequence

Rows = List[List[str]]
Lengths = Dict[FrozenSet[str], float]


class Language(NamedTuple):
    towns: str
    title: str
    total: str
    mean: str
    notes: str
    remark: str
    footnote: str
    ends: Sequence[str]
    length: str


LANGUAGES = [
    Language("Leeds|York|New Quay|St Ives|Bath|Hull|Derby|Ely", "Backbone links 2024", "Total", "Average", "Notes",
             "leased", "Source: own survey", ("from", "to"), "distance"),
    Language("Köln|Bonn|Bad Ems|Ulm|Jena|Kiel|Fürth|Trier", "Entfernungen im Netz", "Summe", "Mittelwert",
             "Bemerkung", "gemietet", "Stand: März 2024", ("von", "nach"), "Entfernung"),
    Language("Nîmes|Lyon|Le Mans|Metz|Caen|Nice|Brest|Pau", "Réseau national", "Somme", "Moyenne", "Remarques",
             "en projet", "Source : opérateur", ("origine", "destination"), "longueur"),
    Language("León|Vigo|La Palma|Soria|Cádiz|Lugo|Jaén|Teruel", "Tabla de enlaces", "Suma", "Promedio", "Notas",
             "alquilado", "Fuente: elaboración propia", ("origen", "destino"), "distancia"),
    Language("Łódź|Opole|Nowy Targ|Radom|Płock|Kielce|Toruń|Ełk", "Sieć szkieletowa", "Razem", "Średnia", "Uwagi",
             "dzierżawa", "Źródło: dane własne", ("od", "do"), "odległość"),
    Language("Омск|Тула|Старый Оскол|Уфа|Пермь|Сочи|Чита|Тверь", "Таблица расстояний", "Итого", "Среднее",
             "Примечание", "аренда", "Источник: оператор", ("откуда", "куда"), "расстояние"),
    Language("東京|大阪|札幌|福岡|仙台|広島|京都|那覇", "拠点間の距離", "合計", "平均", "備考", "専用線", "出典：社内資料",
             ("始点", "終点"), "距離"),
]


def shown(value: float) -> str:
    return f"{round(value, 2):g}"


class Sample:
    """`text`, read with `options`, holds `lengths` in km. `traits` names the choices that made it."""

    def __init__(self, layout: str, seed: int) -> None:
        self.random = draw = random.Random(f"{layout} {seed}")
        self.language = draw.choice(LANGUAGES)
        self.names = draw.sample(self.language.towns.split("|"), draw.randint(4, 8))
        density = draw.choice((0.3, 0.6, 1))
        pairs = {frozenset((name, draw.choice(self.names[:i]))) for i, name in enumerate(self.names) if i}
        pairs |= {frozenset(pair) for pair in itertools.combinations(self.names, 2) if draw.random() < density}
        per_km = draw.choice((1, 1, 10))
        self.lengths: Lengths = {pair: draw.randint(20 * per_km, 990 * per_km) / per_km
                                 for pair in sorted(pairs, key=sorted)}
        self.gap = draw.choice(("", "0", "-"))
        self.traits: List[str] = []
        self.options = ["--unit", "km"]
        self.requests: Dict[str, float] = {}
        self.text = {**LAYOUTS, "node_list": node_list}[layout](self)

    def has(self, trait: str, chance: float = 0.25) -> bool:
        if self.random.random() >= chance:
            return False
        self.traits.append(trait)
        return True

    def number_nodes(self, first: int) -> None:
        number = {name: str(i) for i, name in enumerate(self.names, first)}
        self.lengths = {frozenset(number[name] for name in pair): km for pair, km in self.lengths.items()}
        self.names = list(number.values())

    def cell(self, a: str, b: str) -> str:
        pair = frozenset((a, b))
        return shown(self.lengths[pair]) if pair in self.lengths else self.gap

    def cells(self) -> Rows:
        return [[self.cell(a, b) for b in self.names] for a in self.names]

    def labelled(self, cells: Rows, corner: str = "") -> Rows:
        return [[corner, *self.names], *([name, *row] for name, row in zip(self.names, cells))]

    def links(self) -> Rows:
        rows = [[*self.random.sample(sorted(pair), 2), shown(km)] for pair, km in self.lengths.items()]
        self.random.shuffle(rows)
        return rows

    def remark(self) -> str:
        return self.random.choice(("", self.language.remark))

    def sheet(self, rows: Rows) -> str:
        """As a spreadsheet saves it, perhaps with a title and a footnote."""
        if self.has("title"):
            rows = [[self.language.title], *[[""]] * self.random.randint(0, 1), *rows]
        if self.has("footnote"):
            rows = [*rows, *[[""]] * self.random.randint(0, 1), [self.language.footnote]]
        if self.has("unit below", 0.1):
            rows = [*rows, [], [f"* {self.language.length} (km)"]]
            self.options = []
        width = max(map(len, rows))
        return delimited([row + [""] * (width - len(row)) for row in rows], self.random.choice(",;\t"))


def delimited(rows: Rows, separator: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue()


def numbers(cells: Sequence[str]) -> List[float]:
    return [float(cell) for cell in cells if cell not in ("", "-")]


def total(cells: Sequence[str]) -> str:
    return shown(sum(numbers(cells)))


def mean(cells: Sequence[str]) -> str:
    values = numbers(cells)
    return shown(sum(values) / len(values)) if values else ""


def with_margins(sample: Sample, cells: Rows) -> str:
    words, size = sample.language, len(cells)
    rows = sample.labelled(cells, sample.random.choice(("", "km")))
    for word, summary in ((words.total, total), (words.mean, mean)):
        if sample.has(f"{summary.__name__} column", 0.2):
            for row, cell in zip(rows, [word, *map(summary, cells)]):
                row.append(cell)
        if sample.has(f"{summary.__name__} row", 0.2):
            rows.append([word, *map(summary, zip(*cells))])
    if sample.has("notes", 0.2):
        for row, cell in zip(rows, [words.notes, words.remark, *(sample.remark() for _ in range(size - 1))]):
            row.append(cell)
    if sample.has("ids", 0.2):
        for row, cell in zip(rows, ["id", *map(str, range(1, size + 1)), "", ""]):
            row.insert(0, cell)
    return sample.sheet(rows)


def full(sample: Sample) -> str:
    return with_margins(sample, sample.cells())


def triangle(sample: Sample) -> str:
    upper = sample.has("upper", 0.5)
    return with_margins(sample, [[cell if i == j or (j > i) == upper else "" for j, cell in enumerate(row)]
                                 for i, row in enumerate(sample.cells())])


def atlas(sample: Sample) -> str:
    sample.gap = "-"
    rows = list(enumerate(zip(sample.names, sample.cells())))
    if sample.has("upper"):
        return sample.sheet([[*[""] * i, name, *row[i + 1:]] for i, (name, row) in rows])
    return sample.sheet([[*row[:i], name] for i, (name, row) in rows])


def near_side(sample: Sample) -> str:
    sample.gap = "0"
    if sample.has("top", 0.5):
        return sample.sheet([sample.names, *sample.cells()])
    return sample.sheet([[name, *row] for name, row in zip(sample.names, sample.cells())])


def far_side(sample: Sample) -> str:
    sample.gap = "0"
    if sample.has("bottom", 0.5):
        return sample.sheet([*sample.cells(), sample.names])
    return sample.sheet([[*row, name] for name, row in zip(sample.names, sample.cells())])


def unlabelled(sample: Sample) -> str:
    sample.gap = "0"
    sample.number_nodes(1)
    cells = sample.cells()
    if sample.has("total row", 0.15):
        cells.append([total(column) for column in zip(*cells)])
    return sample.sheet(cells)


def pandas(sample: Sample) -> str:
    sample.gap = sample.random.choice(("", "0.0"))
    if sample.has("pivot", 0.3):
        listed = {(a, b): km for a, b, km in sample.links()}
        sources, targets = (sorted(set(ends)) for ends in zip(*listed))
        return delimited([["source", *targets], *([a, *(listed.get((a, b), "") for b in targets)] for a in sources)])
    if sample.has("numbered", 0.3):
        sample.number_nodes(0)
    rows = sample.labelled(sample.cells())
    if sample.has("second index", 0.4):
        rows[0][0] = sample.random.choice(("index", "Unnamed: 0"))
        rows = [[str(i - 1) if i else "", *row] for i, row in enumerate(rows)]
    return delimited(rows)


def r_table(sample: Sample) -> str:
    sample.gap = sample.random.choice(("NA", "0"))
    if sample.has("links", 0.4):
        header = ["from", "to", "km"]
        rows = [[f'"{i}"', f'"{a}"', f'"{b}"', km] for i, (a, b, km) in enumerate(sample.links(), 1)]
    else:
        header = [name.replace(" ", ".") for name in sample.names]
        rows = [[f'"{name}"', *row] for name, row in zip(sample.names, sample.cells())]
    separator = " "
    if sample.has("write.csv", 0.5):
        separator, header = ",", ["", *header]
    return "".join(separator.join(row) + "\n" for row in [[f'"{name}"' for name in header], *rows])


def markdown(sample: Sample) -> str:
    if sample.has("links", 0.4):
        rows = [["source", "target", "km"], *sample.links()]
    else:
        rows = sample.labelled(sample.cells())
    if sample.has("bold"):
        rows[1:] = [[f"**{row[0]}**", *row[1:]] for row in rows[1:]]
    rows.insert(1, [sample.random.choice(("---", ":---:", "--:"))] * len(rows[0]))
    text = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    if sample.has("title"):
        text = f"## {sample.language.title}\n\n{text}"
    if sample.has("footnote"):
        text += f"\n{sample.language.footnote}\n"
    return text


def numpy(sample: Sample) -> str:
    sample.gap = "0"
    sample.number_nodes(1)
    if sample.has("savetxt"):
        return "".join(" ".join(f"{float(cell):.18e}" for cell in row) + "\n" for row in sample.cells())
    cells = [[re.sub(r"^(\d+)$", r"\1.", cell).rjust(5) for cell in row] for row in sample.cells()]
    if sample.has("print", 0.4):
        return "[" + "\n ".join(f"[{' '.join(row)}]" for row in cells) + "]\n"
    return "array([" + ",\n       ".join(f"[{', '.join(row)}]" for row in cells) + "])\n"


def edge_list(sample: Sample) -> str:
    words = sample.language
    if sample.has("numbered"):
        sample.number_nodes(1)
    links = sample.links()
    ends = words.ends if sample.has("own words", 0.5) else ("source", "target")
    rows = [[*ends, f"{words.length} (km)"], *links]
    lengths = [row[2] for row in links]
    for word, summary in ((words.total, total), (words.mean, mean)):
        if sample.has(f"{summary.__name__} row", 0.2):
            rows.append([word, sample.random.choice(("", "", str(len(links)))), summary(lengths)])
    if sample.has("no header", 0.15):
        return sample.sheet(rows[1:])
    if sample.has("notes"):
        rows = [[*row, sample.remark() if i else words.notes] for i, row in enumerate(rows)]
    if sample.has("ids"):
        ids = [sample.random.choice(("id", "")), *map(str, range(1, len(links) + 1)), "", ""]
        rows = [[number, *row] for number, row in zip(ids, rows)]
    if sample.has("header repeated", 0.1):
        rows.insert(3, rows[0])
    return sample.sheet(rows)


def melted(sample: Sample) -> str:
    sample.gap = sample.random.choice(("0", "NA", ""))
    sample.traits.append(f"gap '{sample.gap}'")
    header = sample.random.choice((["index", "variable", "value"], ["Var1", "Var2", "value"], ["from", "to", "km"]))
    return delimited([header, *([a, b, sample.cell(a, b)] for b in sample.names for a in sample.names)])


def node_list(sample: Sample) -> str:
    """With the margins and the notations of an edge list. It holds `requests`, and no links."""
    words, draw = sample.language, sample.random
    values = [shown(draw.randint(20, 9900) / 10) for _ in sample.names]
    factor = 1000 if sample.has("thousands") else 1
    sample.requests = {name: round(float(value) * factor, 6) for name, value in zip(sample.names, values)}
    rows = [["name", "requests (thousands)" if factor > 1 else "requests"]]
    rows += [[name, value] for name, value in zip(sample.names, values)]
    for word, summary in ((words.total, total), (words.mean, mean)):
        if sample.has(f"{summary.__name__} row"):
            rows.append([word, summary(values)])
    if sample.has("notes"):
        rows = [[*row, sample.remark() if i else words.notes] for i, row in enumerate(rows)]
    if sample.has("index"):
        rows = [[str(i) if 0 < i <= len(values) else "", *row] for i, row in enumerate(rows)]
    if sample.has("header repeated"):
        rows.insert(3, rows[0])
    if sample.has("markdown"):
        rows.insert(1, ["---"] * len(rows[0]))
        return f"## {words.title}\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows)
    if sample.has("decimal comma"):
        return delimited([[cell.replace(".", ",") for cell in row] for row in rows], ";")
    return sample.sheet(rows)


LAYOUTS: Dict[str, Callable[[Sample], str]] = {
    layout.__name__: layout
    for layout in (full, triangle, atlas, near_side, far_side, unlabelled, pandas, r_table, markdown, numpy,
                   edge_list, melted)}

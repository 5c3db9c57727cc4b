"""Lays an instance out as sheets: plainly, or in a random one of the forms that people give them."""
import json
import math
import random
from datetime import datetime, timedelta
from pathlib import Path

from books import Cell, Sheet

INSTANCE = json.loads(Path(__file__).with_name("instance.json").read_text(encoding="utf-8"))
START = datetime.fromisoformat(INSTANCE["start"])
PERIOD = timedelta(minutes=30)

DATED = {"ready", "earliest_departure", "earliest_arrival", "latest_arrival"}
LENGTHS_OF_TIME = {"load_time", "unload_time", "min_lag", "max_lag", "per_asset.train.time"}
REMARKS = {
    "length": ["km", "km, one way"],
    "weight": ["t", "tonnes per unit"],
    "weight_cap": ["t", "t/vehicle"],
    "volume": ["m³"],
    "speed": ["km per period"],
    "count": ["vehicles", "optional"],
    "capacity.trucks": ["vehicles", "vehicles per period"],
    "parking.trucks": ["max."],
    "fixed_cost": ["EUR", "€ per vehicle"],
    "loaded_cost": ["EUR/km", "€ per vehicle and km"],
    "per_asset.train.loaded_cost": ["EUR"],
    "two_way": ["yes/no"],
    "load_time": ["periods"],
    "ready": ["date", "local time"],
    "latest_arrival": ["date or period", "dd/mm/yyyy hh:mm"],
}
DATE_AND_TIME_FORMATS = ["yyyy-mm-dd hh:mm", "DD.MM.YYYY HH:MM:SS", "m/d/yy h:mm", "[$-409]d-mmm-yy h:mm AM/PM;@"]
DATE_FORMATS = ["yyyy-mm-dd", "mm-dd-yy", "d-mmm", 'yyyy"年"m"月"d"日"']
ELAPSED_FORMATS = ["[h]:mm", "[HH]:MM", "[h]:mm:ss", "[mm]", "[S]"]
NUMBER_FORMATS = [None, None, "0.00", "#,##0.000", "0.00E+00", "[Magenta]General", "#,##0.00_);[Red](#,##0.00)"]
DATE_TEXTS = ["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S.000", "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d %b %Y %H:%M"]


def flat(record, prefix=""):
    cells = {}
    for key, value in record.items():
        if isinstance(value, dict):
            cells.update(flat(value, f"{prefix}{key}."))
        elif not isinstance(value, list):
            cells[prefix + key] = value
        elif isinstance(value[0], str):
            cells[prefix + key] = "|".join(value)
    return cells


def tables():
    """The instance's records by table, each by column."""
    items = [{"component": each["id"], **item} for each in INSTANCE["components"] for item in each["items"]]
    lists = {name: value for name, value in INSTANCE.items() if isinstance(value, list)}
    return {name: [flat(record) for record in records]
            for name, records in {"instance": [INSTANCE], **lists, "items": items}.items()}


def columns_of(records):
    return list(dict.fromkeys(key for record in records for key in record))


def plain_sheets(**changes):
    """`assets={"count": 7}` puts 7 in that column of the table's first record."""
    sheets = {}
    for name, records in tables().items():
        records[0].update(changes.get(name, {}))
        columns = columns_of(records)
        sheets[name] = Sheet(name, [columns] + [[record.get(key) for key in columns] for record in records])
    return sheets


class RandomForm:
    def __init__(self, seed, for_csv=False):
        self.random = random.Random(seed)
        self.for_csv = for_csv
        self.date_text = self.random.choice(DATE_TEXTS)
        # The start shows the order of day and month only if it is text too.
        self.dates_as_text = for_csv or self.chance(0.3)

    def chance(self, share):
        return self.random.random() < share

    def sheets(self):
        sheets = [self.sheet(name, records) for name, records in tables().items()]
        self.random.shuffle(sheets)
        for name, rows in ("Modes", [["road"], ["rail"]]), ("old arcs", [["from", "to"], ["Port", "Camp"]]):
            if self.chance(0.3):
                sheets.append(Sheet(name, rows, state=self.random.choice(["hidden", "veryHidden"])))
        return sheets

    def sheet(self, name, records):
        columns = columns_of(records)
        if self.chance(0.5):
            self.random.shuffle(columns)
        rows = [[self.header(key) for key in columns]]
        rows += [[self.cell(key, record.get(key)) for key in columns] for record in records]
        if self.chance(0.3):
            for row, cell in zip(rows, ["Supplier", Cell("#N/A", formula="=NA()"), Cell(formula="=TODAY()")]):
                row.append(cell)
        left = self.random.choice([0, 0, 1])
        if left:
            numbered = self.chance(0.7)
            rows[0].insert(0, self.random.choice([None, "#", "No."]) if numbered else None)
            for number, row in enumerate(rows[1:]):
                row.insert(0, number if numbered else None)
        title = self.random.choice([[], [], [["Flood relief"]], [["Prepared by", "Depot staff", "on", "1 March"], []]])
        sheet = Sheet(self.random.choice([name, name.title(), f"Flood - {name}"]), title + rows)
        if len(title) == 1:
            sheet.merges.append((0, 0, 0, 3))
        if not self.for_csv:
            self.merge_equal_cells(sheet, [[record.get(key) for key in columns] for record in records], columns,
                                   len(title) + 1, left)
        if self.chance(0.2):
            sheet.hidden_rows.append(len(sheet.rows) - 1)
        return sheet

    def merge_equal_cells(self, sheet, values, columns, top, left):
        taken = set()
        for row, cells in enumerate(values):
            for column, value in enumerate(cells):
                down, across = self.random.choice([(1, 0), (0, 1)])
                other = (row + down, column + across)
                if other[0] == len(values) or other[1] == len(cells) or taken & {(row, column), other}:
                    continue
                # Across, the value must mean the same in both columns.
                alike = down or not {columns[column], columns[other[1]]} & (DATED | LENGTHS_OF_TIME)
                if value is not None and repr(values[other[0]][other[1]]) == repr(value) and alike:
                    taken |= {(row, column), other}
                    sheet.rows[top + other[0]][left + other[1]] = None
                    sheet.merges.append((top + row, left + column, top + other[0], left + other[1]))

    def header(self, key):
        name = self.random.choice([key, key.replace("_", " ").capitalize(), key.upper()])
        name = name.replace(".TRAIN.", ".train.")  # An asset is spelled alike in all of its columns.
        if key in REMARKS and self.chance(0.6):
            name += self.random.choice([" ({})", " [{}]", "\n({})"]).format(self.random.choice(REMARKS[key]))
        return name + (" *" if self.chance(0.1) else "")

    def cell(self, key, value):
        if key == "start":
            return self.moment(START)
        if key in DATED and value is None and self.chance(0.3):
            return self.moment(START - timedelta(days=self.random.choice([1, 5]), hours=3))
        if value is None:
            return None
        if key in DATED and self.chance(0.7):
            return self.moment(START + value * PERIOD, ends=key == "latest_arrival")
        if key in LENGTHS_OF_TIME and self.chance(0.6):
            return self.length_of_time(value * PERIOD)
        if isinstance(value, bool):
            return self.random.choice([value, int(value), "yes" if value else "no"])
        if isinstance(value, str):
            return self.random.choice([value, value, f" {value} ", Cell(value, "@")])
        return self.number(value)

    def moment(self, moment, ends=False):
        if self.dates_as_text:
            return moment.strftime(self.date_text)
        # A date alone stands for the first period of its day, or in a deadline for the last.
        edge = moment + PERIOD if ends else moment
        if (edge.hour, edge.minute) == (0, 0) and self.chance(0.7):
            return Cell(moment.date(), self.random.choice(DATE_FORMATS))
        return Cell(moment, self.random.choice(DATE_AND_TIME_FORMATS))

    def length_of_time(self, length):
        minutes = length // timedelta(minutes=1)
        text = self.random.choice([f"{minutes // 60}:{minutes % 60:02}", f"{minutes} min", str(length)])
        formats = ELAPSED_FORMATS + (["h:mm"] if length.days == 0 else [])
        return text if self.chance(0.2) else Cell(length / timedelta(days=1), self.random.choice(formats), text=text)

    def number(self, value):
        cell = Cell(value, self.random.choice(NUMBER_FORMATS))
        if self.chance(0.2) and value != 0 and not self.for_csv:
            cell.value = math.nextafter(value, self.random.choice([-math.inf, math.inf]))
        elif self.chance(0.3):
            cell.formula = self.random.choice(["={}*1.1/1.1", "=SUM({0},{0})/2", "=-(0-{})"]).format(value)
            if not self.for_csv and self.chance(0.5):
                cell.value = None
        return cell

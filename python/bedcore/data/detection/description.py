"""What a file says that a measure is: in its header, in its rows' labels, or in its title."""

from dataclasses import dataclass

from bedcore.data.detection import vocabulary
from bedcore.data.detection.measures import Measure, may_be_patients, named_measure
from bedcore.data.detection.quantities import Quantity, is_plain, quantity
from bedcore.data.detection.selection import label_columns, select
from bedcore.data.formats.numbers import is_number
from bedcore.data.options import Where
from bedcore.support.messages import Message, Option

_MOST_MEASURES = 12


@dataclass(frozen=True)
class Description:
    """`name` is the header, label or title that gave the `quantity`, and `words` all that is said.

    `key` is what to give as `admissions` or `census`. `is_plain` is whether the name settles the meaning.
    """

    name: str
    quantity: Quantity | None
    words: str
    key: str
    is_plain: bool

    @property
    def is_another_measure(self) -> bool:
        return self.quantity in (Quantity.CENSUS, Quantity.RATE, Quantity.OTHER)

    @property
    def mismatch(self) -> str:
        return f"{self.name!r} looks like {(self.quantity or Quantity.OTHER).value}, not admissions."

    def is_among(self, named: list[str]) -> bool:
        """Whether the user has named the very thing described, and not only the column that holds it."""
        return bool(named) and (self.key != self.name or bool(vocabulary.same_name(self.key, named)))

    def guess(self, as_census: bool) -> str:
        ways = {
            "new admissions": Option("admissions", self.key),
            "patients in beds": Option("census", self.key),
        }
        (taken, confirming), (other, changing) = reversed(ways.items()) if as_census else ways.items()
        said = f"Guessed that {self.name!r} counts {taken}. If it does, say so with "
        return Message(said, confirming, f". If it counts {other}, use ", changing, ".")


def describe(measure: Measure, where: Where | None) -> Description:
    table, own = measure.table, quantity(measure.name)
    rows = select(table, {**(where or {}), **measure.where}, measure.column)
    if measure.column and not all(map(is_number, table.columns[measure.column].distinct())):
        rows = rows[table.columns[measure.column].take(rows).holds(is_number)]
    labels, remarks, unexplained = [], [], []
    for name in label_columns(table):
        if vocabulary.PLACE(name):
            continue
        column = table.columns[name].take(rows)
        # Beside a header that says what is counted, other labels are classes, such as "confirmed cases".
        if (own is None or vocabulary.NOT_ADDITIVE(name)) and column.variety <= _MOST_MEASURES:
            labels += [text for text in column.texts() if text.lower() != "inpatient"]
            unexplained += column.texts() if vocabulary.MEASURE(name) and column.variety == 1 else []
        elif column.variety == 1 and not (vocabulary.PATIENT_GROUP(name) or vocabulary.SITE(name)):
            remarks += column.texts()
    rates = [text for text in remarks if quantity(text) is Quantity.RATE]
    names = list(dict.fromkeys([measure.name, measure.column or "", *labels, *rates]))
    said = {found: name for name in reversed(names) if (found := quantity(name))}
    found = next((found for found in (Quantity.RATE, own, *Quantity) if found in said), None)
    name = said[found] if found else next(iter(unexplained), measure.name)
    # Among labels that vary, one cannot stand for all the rows.
    is_key = (alone := named_measure(table, name)) and len(select(table, alone.where)) >= len(rows)
    key = name if is_key else next(iter(measure.where.values()), measure.column or "")
    title = table.remarks.partition("\n")[0].removeprefix("Title:").strip()[:120]
    plain = found is not None and is_plain(name)
    if may_be_patients(table, name) and found is Quantity.OTHER:
        found = Quantity.CENSUS
    elif found is None and title and not unexplained:
        is_other = quantity(title) in (Quantity.CENSUS, Quantity.RATE) and not vocabulary.ADMISSIONS(
            table.remarks
        )
        name, found = title if is_other or table.dates_across else name, quantity(title) if is_other else None
    return Description(name, found, " ; ".join([*names, *remarks]), key, plain)

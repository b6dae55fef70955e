"""What a file says that a measure is: in its header, in its rows' labels, or in its title."""

from collections.abc import Collection
from dataclasses import dataclass

from bedcore.data.detection import vocabulary
from bedcore.data.detection.measures import Measure, named_measure
from bedcore.data.detection.quantities import Quantity, quantity
from bedcore.data.detection.selection import label_columns
from bedcore.data.formats.column import Rows

_MOST_MEASURES = 12


@dataclass(frozen=True)
class Description:
    """`name` is the header or label that gave the `quantity`; `words` is all that is said of the measure."""

    name: str
    quantity: Quantity | None
    words: str

    @property
    def is_another_measure(self) -> bool:
        return self.quantity in (Quantity.CENSUS, Quantity.RATE, Quantity.OTHER)

    @property
    def mismatch(self) -> str:
        return f"{self.name!r} looks like {(self.quantity or Quantity.OTHER).value}, not admissions."


def describe(measure: Measure, rows: Rows) -> Description:
    table, own = measure.table, quantity(measure.name)
    labels, remarks = [], []
    for name in label_columns(table):
        if vocabulary.PLACE(name):
            continue
        column = table.columns[name].take(rows)
        # Beside a header that says what is counted, other labels are classes, such as "confirmed cases".
        if (own is None or vocabulary.NOT_ADDITIVE(name)) and column.variety <= _MOST_MEASURES:
            labels += [text for text in column.texts() if text.lower() != "inpatient"]
        elif column.variety == 1 and not (vocabulary.PATIENT_GROUP(name) or vocabulary.SITE(name)):
            remarks += column.texts()
    rates = [text for text in remarks if quantity(text) is Quantity.RATE]
    names = list(dict.fromkeys([measure.name, measure.column or "", *labels, *rates]))
    said = {found: name for name in reversed(names) if (found := quantity(name))}
    words = " ; ".join([*names, *remarks])
    for found in (Quantity.RATE, own, *Quantity):
        if found in said:
            return Description(said[found], found, words)
    title = table.remarks.partition("\n")[0][:120]
    if quantity(title) in (Quantity.CENSUS, Quantity.RATE) and not vocabulary.ADMISSIONS(table.remarks):
        return Description(title, quantity(title), words)
    return Description(measure.name, None, words)


def unexplained_label(measure: Measure, rows: Rows, chosen: Collection[str]) -> str | None:
    """The label in a column such as "metric" by which the user has not picked rows."""
    table = measure.table
    names = [
        name
        for name in table.of_kind("text")
        if vocabulary.MEASURE(name) and name not in (*chosen, *measure.where)
    ]
    return table.columns[names[0]].text(rows[0]) if names else None


def is_named(measure: Measure, description: Description, wanted: str | None) -> bool:
    """Whether the user has named the very thing described, as far as it can be named."""
    if wanted is None:
        return False
    return bool(vocabulary.same_name(wanted, [description.name])) or not named_measure(
        measure.table, description.name
    )


def way_to_insist(measure: Measure, description: Description) -> str:
    """What to name as the admissions, to have the measure read as them in spite of its description."""
    return description.name if named_measure(measure.table, description.name) else measure.column or ""

"""Rows that are not this hospital's inpatients: visits that need no bed, and other sites."""

from dataclasses import replace

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.selection import chosen_columns, label_columns
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.options import ReadOptions, several
from bedcore.data.stays.listing import Stays
from bedcore.data.totals.parts import consent_to_adding
from bedcore.data.wording import listed
from bedcore.support.messages import Message, Option
from bedcore.support.wording import counted

_NO_BED = vocabulary.Meaning("op amb day_case", "out_patient ambula poliklin consult extern")
_BED = vocabulary.Meaning("", "in_patient stationar")
_CLASS = vocabulary.Meaning(r"class setting (patient|encounter|visit|contact|care)_type", "class$")
_MOST_CLASSES = 12
_FEWEST_ROWS = 5


def inpatients_only(stays: Stays, options: ReadOptions, findings: Findings) -> tuple[Stays, ReadOptions]:
    """Those stays, and the options with the classes that are left out."""
    table, chosen = stays.table, chosen_columns(stays.table, options.where)
    names = [name for name in label_columns(table) if name not in chosen and table.columns[name].variety > 1]
    classes = [name for name in names if table.columns[name].variety <= _MOST_CLASSES]
    for name in sorted(classes, key=lambda name: not _CLASS(name)):
        stays, visits = _without_day_visits(stays, name, findings)
        if visits:
            left_out = options.leave_out or {}
            options = replace(options, leave_out={**left_out, name: [*several(left_out.get(name)), *visits]})
    for name in classes:
        labels = sorted(table.labels(name, stays.rows).texts(), key=_NO_BED)
        if len(labels) < 2 or vocabulary.SITE(name):
            continue
        # A patient may be referred from a clinic, or discharged to one, and still have stayed the night.
        is_no_bed = table.labels(name, stays.rows).holds(lambda label: _NO_BED(str(label)))
        if is_no_bed.any() and (
            stays.discharge is None or (stays.ends - stays.starts)[is_no_bed].min() > 365
        ):
            message = f"{name!r} lists patients who need no bed, such as {labels[-1]!r}. Choose those who do."
            raise DataError(message, "where", labels, name)
        if stays.discharge is None and (_CLASS(name) or any(map(_BED, labels))):
            said = f"Every {name!r} is counted as an admission: {listed(labels)}. To leave some out, use "
            findings.warnings.append(Message(said, Option("where"), "."))
    consent_to_adding(stays.sites(), chosen, options.add_up, findings)
    return stays, options


def _without_day_visits(stays: Stays, name: str, findings: Findings) -> tuple[Stays, list[str]]:
    """In any language, a class whose patients never stay the night, beside others who mostly do."""
    labels = stays.table.labels(name, stays.rows)
    is_overnight = stays.ends > stays.starts
    nights = np.bincount(labels.codes, is_overnight, len(labels.cells))
    is_visit = ((nights <= 0.1 * labels.uses) & (labels.uses >= _FEWEST_ROWS))[labels.codes]
    if not is_visit.any() or is_visit.all() or is_overnight[~is_visit].mean() < 0.6:
        return stays, []
    visits = labels.take(is_visit).texts()
    said = (
        f"Left out {counted(int(is_visit.sum()), 'row')} whose {name!r} is {listed(map(repr, visits))}: "
        "those patients do not stay the night. To count them, list every class wanted in "
    )
    findings.notes.append(Message(said, Option("where"), "."))
    return stays.only(~is_visit), visits

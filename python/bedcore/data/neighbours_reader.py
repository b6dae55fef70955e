"""Reading the summed counts of the hospitals nearby."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from bedcore.data.detection.book import Book
from bedcore.data.detection.measures import count_columns
from bedcore.data.detection.other_sites import OtherSites, other_sites
from bedcore.data.detection.proposal import with_table
from bedcore.data.detection.quantities import likeliest_first
from bedcore.data.detection.selection import label_columns, select
from bedcore.data.detection.vocabulary import names_sites
from bedcore.data.errors import DataError, naming_the_file
from bedcore.data.findings import Findings
from bedcore.data.formats.table import DatedTable
from bedcore.data.history import History, is_census_better_nearby, unchecked_copy
from bedcore.data.observations import observe
from bedcore.data.options import NeighboursWanted, ReadOptions, Where, several
from bedcore.data.totals.assembly import assemble
from bedcore.data.totals.series import DatedCounts, known_values
from bedcore.support.messages import Message, Option


def read_neighbours(
    path: str | os.PathLike[str],
    where: Where | None = None,
    sites: Iterable[str] | str | None = None,
    **options: Any,
) -> History:
    """Read the sum of a file's other sites, to give as `neighbours`.

    Totals and the hospital itself are never counted. The sum does not jump when a site joins, leaves or is
    late, and has only the days on which most sites reported.

    Args:
        path: The file.
        where: The hospital's own rows, as for `read_history`. Left out, every site is a neighbour.
        sites: The sites to sum. Left out, those of the hospital's region, or all if the file has no regions.
        **options: As for `read_history`, but days are kept as days unless `period_days` is given.

    Returns:
        The sum. Its `source` says how many sites it has.

    Raises:
        DataError: The file cannot be read, or holds no other site.
    """
    return read_other_sites(path, {**options, "where": where}, sites)[0]


def read_other_sites(
    path: str | os.PathLike[str],
    keywords: Mapping[str, Any],
    sites: Iterable[str] | str | None = None,
    *,
    may_lack_ours: bool = False,
) -> tuple[History, OtherSites]:
    """As `read_neighbours`, with the sites that were summed. `keywords` are those of `read_history`."""
    with naming_the_file(path):
        own = {
            "add_up": True,
            "chained": True,
            "trust": None,
            "period_days": keywords.get("period_days") or "file",
        }
        options = ReadOptions.of({**keywords, **own})
        book = Book(path, options)
        findings = Findings(book.notes)
        table, options = with_table(book, options, findings)
        site_columns: list[str] = []
        is_lost = False
        if may_lack_ours:
            where, site_columns = _found_in(table, options.where or {})
            is_lost = _chooses_a_site(options.where or {}) and not site_columns
            options = replace(options, where=where)
        elif options.where and not _chooses_a_site(options.where):
            raise _no_site_chosen()
        named = table.find(*several(options.census), *several(options.admissions))
        counts = named or next(iter(likeliest_first(count_columns(table))), None)
        others = other_sites(table, counts, options, sites, site_columns)
        observed = observe(book, table, replace(options, where=others.where), findings)
        admissions, census, as_of = observed.admissions, observed.census, options.as_of
        if admissions and census and is_census_better_nearby(_days(admissions, as_of), _days(census, as_of)):
            observed = replace(observed, admissions=None)
        source = f"{book.name} ({others})" if others.names else book.name
        source += ", with yours if it is there under another name" if is_lost else ""
        return unchecked_copy(assemble(observed, source, findings), reading=None), others


def offered_sites(
    path: str | os.PathLike[str], keywords: Mapping[str, Any]
) -> tuple[History, OtherSites] | None:
    """The other sites of a file in which a site is chosen, if they can be read."""
    # A pipe can be read only once.
    if _chooses_a_site(keywords.get("where") or {}) and Path(path).is_file():
        with suppress(DataError):
            return read_other_sites(path, keywords)
    return None


def wanted_neighbours(
    path: str | os.PathLike[str], keywords: Mapping[str, Any], wanted: NeighboursWanted
) -> History | None:
    """The neighbours of the hospital whose own counts are read from `path` with these `keywords`."""
    if isinstance(wanted, str | os.PathLike):
        with suppress(DataError):  # It may be laid out as the hospital's own file is, or quite otherwise.
            return read_other_sites(wanted, keywords, may_lack_ours=True)[0]
        plain = {name: keywords.get(name) for name in ("where", "as_of")}
        return read_other_sites(wanted, plain, may_lack_ours=True)[0]
    if not wanted:
        return None
    if not isinstance(wanted, bool | Iterable):
        kind = type(wanted).__name__
        raise DataError(f"neighbours must be True, a list of sites or a file's path, not a {kind}.")
    if not keywords.get("where"):
        with naming_the_file(path):
            raise _no_site_chosen()
    return read_other_sites(path, keywords, None if isinstance(wanted, bool) else wanted)[0]


def _chooses_a_site(where: Where) -> bool:
    return any(names_sites(str(key)) for key in where)


def _no_site_chosen() -> DataError:
    said = "To tell the other sites from the hospital's own, choose that with "
    return DataError(Message(said, Option("where"), ", in a column such as 'site', 'hospital' or 'code'."))


def _days(counts: DatedCounts, as_of: date | None) -> list[date]:
    return [day for day in known_values(counts.series) if as_of is None or day <= as_of]


def _found_in(table: DatedTable, where: Where) -> tuple[Where, list[str]]:
    """`where` in the columns of another file, and those of them in which the hospital was found."""
    found, site_columns = {}, []
    for key, value in where.items():
        is_site = names_sites(str(key))
        for name in [str(key), *sorted(label_columns(table), key=lambda name: names_sites(name) != is_site)]:
            with suppress(DataError):
                select(table, {name: value})
                found[name] = value
                site_columns += [table.require(name, "where")] if is_site else []
                break
    return found, site_columns

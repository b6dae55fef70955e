"""Which of a table's sites are a hospital's neighbours."""

from collections import Counter
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.date_columns import date_columns
from bedcore.data.detection.selection import label_columns, select
from bedcore.data.detection.timeline import read_timeline
from bedcore.data.detection.vocabulary import names_sites
from bedcore.data.errors import DataError
from bedcore.data.formats.column import Rows, group_count, groups, last_of_each
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import AnyOf, ReadOptions, Where
from bedcore.data.totals.breakdown import CountRows, hidden_total
from bedcore.support.wording import counted

# Sparse or constant counts may add up by chance.
_FEWEST_VALUES_OF_A_SUBTOTAL = 3
_MOST_SITES_TO_SOLVE = 100


@dataclass(frozen=True)
class OtherSites:
    """The sites that `where` keeps. `region` is the hospital's, if they were chosen for sharing it."""

    where: Where
    names: tuple[str, ...] = ()
    region: str = ""

    def __str__(self) -> str:
        return f"{counted(len(self.names), 'other site')}{f' in {self.region}' if self.region else ''}"


def other_sites(
    table: DatedTable,
    counts: str | None,
    options: ReadOptions,
    named: Iterable[str] | None,
    site_columns: Collection[str] = (),
) -> OtherSites:
    """The `named` sites, or else the region's, or else all: never a total, or one that `where` chooses.

    `site_columns` are known to name sites, whatever they are called.
    """

    def is_site(name: str) -> bool:
        return name in site_columns or names_sites(name)

    own = {table.require(str(key), "where"): value for key, value in (options.where or {}).items()}
    column = max(
        filter(is_site, own if any(map(is_site, own)) else label_columns(table)),
        key=lambda name: table.columns[name].variety,
        default=None,
    )
    if column is None:
        if named is not None:
            raise DataError("No column names the sites.")
        return OtherSites(own)
    common = {name: value for name, value in own.items() if not is_site(name)}
    rows = select(table, common)
    labels = table.labels(column, rows)
    ours = set(table.labels(column, select(table, own)).texts()) if column in own else set()
    found = _count_rows(table, counts, rows, options) if counts else None
    ours |= _other_names(found, column, ours) if found else set()
    facts = _facts(table, column, rows)
    regions = {name: by_site for name, by_site in facts.items() if _is_region(name, by_site)}
    others = {site for site in labels.texts() if vocabulary.words(site)} - ours - _totals(facts, regions)
    if found:
        others -= {hidden_total(found, column, found.sizes(column)), *_subtotals(found, column)}
    if named is not None:
        chosen = set(table.labels(column, select(table, common | {column: named})).texts())
        others, regions = others & chosen, {}

    def like_ours(by_site: dict[str, str]) -> set[str]:
        values = {by_site[site] for site in ours}
        return {site for site in others if by_site[site] in values}

    for name in filter(vocabulary.LEVEL, facts) if ours and named is None else ():
        others = like_ours(facts[name])
    region = ""
    for by_site in sorted(regions.values(), key=lambda by_site: -len(set(by_site.values()))):
        if near := like_ours(by_site):
            others, region = near, ", ".join(sorted({by_site[site] for site in near}))
            break
    if not others or ours & _totals(facts, regions):
        raise DataError(f"{column!r} has no other site, apart from totals and the hospital's own.")
    return OtherSites(common | {column: AnyOf(others)}, tuple(sorted(others)), region)


def _facts(table: DatedTable, column: str, rows: Rows) -> dict[str, dict[str, str]]:
    """By column and site, the labels that go with a site, such as its name and region."""
    sites = groups(table.labels(column, rows).codes)
    last = rows[last_of_each(sites)]
    return {
        name: {table.labels(column).text(row): table.labels(name).text(row) for row in last}
        for name in dict.fromkeys([column, *label_columns(table)])
        # A few sites may have been renamed or moved.
        if group_count(groups(sites, table.labels(name, rows).codes)) <= 1.2 * len(last)
    }


def _is_region(name: str, by_site: dict[str, str]) -> bool:
    return vocabulary.REGION(name) and names_sites(name) and len(set(by_site.values())) < len(by_site)


def _totals(facts: dict[str, dict[str, str]], regions: dict[str, dict[str, str]]) -> set[str]:
    """The sites that are called a total, a nation among its parts, or a region of several sites."""
    sizes = Counter(vocabulary.plain(label) for by_site in regions.values() for label in by_site.values())
    totals = set()
    # The first is the column of sites, whatever it is called.
    for name in {next(iter(facts)), *filter(names_sites, facts)} - regions.keys():
        labels = facts[name]
        nations = {site for site, label in labels.items() if vocabulary.is_nation(label)}
        totals |= nations if 2 * len(nations) <= len(labels) else set()
        totals |= {
            site
            for site, label in labels.items()
            if vocabulary.is_total(label) or (label and sizes[vocabulary.plain(label)] > 1)
        }
    return totals


def _count_rows(table: DatedTable, counts: str, rows: Rows, options: ReadOptions) -> CountRows | None:
    with suppress(DataError):  # Reading the counts reports any fault in them.
        days = read_timeline(table, date_columns(table, options.date_column), options).days
        if len(rows := rows[days[rows] > 0]):
            return CountRows(table, rows, days[rows], table.numbers(counts, rows, options.decimal, []))
    return None


def _other_names(found: CountRows, column: str, ours: set[str]) -> set[str]:
    """Sites that share a code with ours, and never a date, are ours renamed."""
    names: set[str] = set()
    is_ours = found.labels(column).holds(ours.__contains__)
    for name in filter(names_sites, label_columns(found.table)):
        codes = set(filter(vocabulary.words, found.labels(name).take(is_ours).texts()))
        alike = found.only(found.labels(name).holds(codes.__contains__))
        if codes and not alike.differ_within_a_date(column):
            names.update(alike.labels(column).texts())
    return names


def _subtotals(found: CountRows, column: str) -> set[str]:
    """The sites whose counts are, on every date, exactly the sum of several others."""
    labels = found.labels(column)
    sites = groups(labels.codes)
    last = last_of_each(sites)
    counts = np.zeros((len(last), found.day_count))
    np.add.at(counts, (sites, found.day_numbers), found.counts)
    in_file_order = np.argsort(last)
    counts, last = counts[in_file_order], last[in_file_order]
    sizes = counts.sum(axis=1)
    running = np.append(0, np.cumsum(sizes))
    totals = set()
    for own, size, row in zip(counts, sizes, last, strict=True):
        if len(np.unique(own)) < _FEWEST_VALUES_OF_A_SUBTOTAL:
            continue
        # Its parts are usually listed together. If not, they can be solved for, given enough dates.
        ends = np.minimum(np.searchsorted(running, running + size), len(sizes))
        runs = np.flatnonzero(running[ends] - running == size)
        guesses = [counts[start : ends[start]] for start in runs if sizes[start : ends[start]].max() < size]
        if len(counts) <= min(found.day_count, _MOST_SITES_TO_SOLVE) and len(less := counts[sizes < size]):
            guesses.append(less[np.linalg.lstsq(less.T, own, rcond=None)[0] > 0.5])
        if any(np.array_equal(parts.sum(axis=0), own) for parts in guesses):
            totals.add(labels.text(row))
    return totals

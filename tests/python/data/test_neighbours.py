"""Summing a file's other sites. All counts are synthetic."""

from datetime import date, timedelta

import numpy as np
import pytest

import bedcore
from bedcore import DataError
from bedcore.data.neighbours_reader import wanted_neighbours

FIRST, DAYS = date(2026, 1, 5), 60
OWN = {"site": "Own"}


@pytest.fixture
def report(tmp_path):
    """Writes a row for each site and day, from each site's counts. None leaves the row out."""

    def write(sites, header="site", measure="census"):
        rows = [
            f"{site},{FIRST + timedelta(day)},{count}"
            for site, counts in sites.items()
            for day, count in enumerate([counts] * DAYS if isinstance(counts, int) else counts)
            if count is not None
        ]
        (path := tmp_path / "report.csv").write_text("\n".join([f"{header},date,{measure}", *rows]))
        return path

    return write


@pytest.mark.parametrize("total", ["Total", "ENGLAND", "The lot"])
def test_the_sum_has_neither_a_total_nor_the_hospital(report, total):
    path = report({"Own": 7, "A": 20, "B": 31, "C": 45, total: 103})
    nearby = bedcore.read_neighbours(path, OWN)
    assert (nearby.census.tolist(), nearby.source) == ([96] * DAYS, "report.csv (3 other sites)")
    assert bedcore.read_neighbours(path, OWN, ["a", "C", "Own", total]).census[-1] == 65
    assert bedcore.read_neighbours(path).census[-1] == 103


def test_the_region_is_the_default_and_its_total_is_left_out(report):
    sites = {"North,Own": 7, "North,A": 20, "North,B": 31, "North,North": 58, "South,C": 45, "East,Far": 9}
    path = report(sites, "region,site")
    for where in (OWN, {"region": "North"} | OWN):
        nearby = bedcore.read_neighbours(path, where)
        assert (nearby.census[-1], nearby.source) == (51, "report.csv (2 other sites in North)")
    assert bedcore.read_neighbours(path, OWN, "C").census[-1] == 45
    assert bedcore.read_neighbours(path, {"site": "Far"}).census[-1] == 103


def test_other_choices_of_rows_hold_for_the_neighbours_and_name_no_sites(report):
    path = report({"flu,Own": 7, "flu,A": 20, "rsv,Own": 3, "rsv,A": 50}, "pathogen,site")
    assert bedcore.read_neighbours(path, {"pathogen": "flu"} | OWN).census[-1] == 20
    with pytest.raises(DataError, match=r"report\.csv: To tell the other sites"):
        bedcore.read_neighbours(path, {"pathogen": "flu"})


@pytest.mark.parametrize(
    "unsteady",
    [
        [200] * 20 + [None] * 40,
        [200] * 57 + [None] * 3,
        [200, 200, None] * 20,
        [200, 0, 0] * 20,
        [200] * 10 + [0] * 40 + [200] * 10,
        [200] * 10 + [None] * 20 + [90] * 30,
    ],
    ids=["leaves", "late", "gaps", "zeros", "long zeros", "comes back smaller"],
)
def test_the_sum_does_not_jump_with_who_reports(report, unsteady):
    nearby = bedcore.read_neighbours(report({"Own": 7, "A": 40, "B": 55, "C": unsteady}), OWN)
    assert nearby.census.tolist() == [295] * DAYS


def test_the_sum_follows_those_who_report_and_ends_when_most_do_not(report):
    rising = [round(100 * 1.03**day) for day in range(DAYS)]
    sites = {"Own": 7, "A": rising, "B": rising[:-2], "C": rising[:-2], "D": rising[:20]}
    nearby = bedcore.read_neighbours(report(sites), OWN)
    assert nearby.starts[-1] == FIRST + timedelta(DAYS - 3)
    assert nearby.census == pytest.approx(4 * np.array(rising[:-2]), rel=0.01)


def test_gaps_in_noisy_admissions_do_not_make_the_level_wander(report):
    random = np.random.default_rng(0)
    counts = {
        site: [None if random.random() < 0.15 else n for n in random.poisson(3, 300)] for site in "ABCDEFGH"
    }
    nearby = bedcore.read_neighbours(report({"Own": 7} | counts, measure="admissions"), OWN)
    first, second = (half.mean() for half in np.array_split(nearby.admissions, 2))
    assert second == pytest.approx(first, rel=0.1)


def test_a_census_that_is_later_than_the_admissions_is_used_alone(report):
    both = {"Own": ["1,7"] * DAYS, "A": ["3,20"] * DAYS}
    assert bedcore.read_neighbours(report(both, measure="admissions,census"), OWN).admissions[-1] == 3
    both["A"][-2:] = [",20"] * 2
    nearby = bedcore.read_neighbours(report(both, measure="admissions,census"), OWN)
    assert (nearby.admissions, len(nearby)) == (None, DAYS)


@pytest.mark.parametrize(
    ("where", "sites", "cause"),
    [
        (OWN, None, "no other site"),
        ({"site": "Onw"}, None, "Did you mean 'Own'"),
        (OWN, "B", "No row has 'B'"),
    ],
)
def test_what_gives_no_neighbours_is_refused_with_its_cause(report, where, sites, cause):
    with pytest.raises(DataError, match=rf"report\.csv: .*{cause}"):
        bedcore.read_neighbours(report({"Own": 7, "Total": 7}), where, sites)


@pytest.mark.parametrize("before", [None, 0])
def test_a_site_that_joins_moves_the_sum_only_if_it_dwarfs_the_rest(report, before):
    for size, since in ((200, 95), (900, 995)):
        path = report({"Own": 7, "A": 40, "B": 55, "C": [before] * 30 + [size] * 30})
        assert bedcore.read_neighbours(path, OWN).census.tolist() == [95] * 30 + [since] * 30


@pytest.mark.parametrize("absent", [range(57, 60), range(40, 43), range(30, 60)])
def test_running_totals_are_differenced_site_by_site(report, absent):
    small = [100 + 10 * day for day in range(DAYS)]
    large = [None if day in absent else 9000 + 10 * day for day in range(DAYS)]
    path = report({"Own": small, "A": small, "B": small, "C": large}, measure="cumulative_admissions")
    assert bedcore.read_neighbours(path, OWN).admissions.tolist() == [30] * (DAYS - 1)


@pytest.mark.parametrize(("order", "days"), [("Own A North B C South", 5), ("A B C North Own South", DAYS)])
def test_subtotals_are_found_without_a_column_of_regions(report, order, days):
    own, a, b, c = np.random.default_rng(0).poisson(40, (4, days))
    sites = {"Own": own, "A": a, "B": b, "C": c, "North": own + a, "South": b + c}
    path = report({name: sites[name] for name in order.split()})
    assert bedcore.read_neighbours(path, OWN).census.tolist() == (a + b + c).tolist()


def test_the_hospitals_earlier_name_is_no_neighbour(report):
    sites = {"R1,Old": [7] * 30, "R1,Own": [None] * 30 + [7] * 30, "R2,A": 20, "R3,B": 33}
    assert set(bedcore.read_neighbours(report(sites, "code,name"), {"name": "Own"}).census) == {53}


@pytest.mark.parametrize("header", ["hospital", "label"])
def test_the_hospital_is_looked_for_in_any_column_of_a_separate_file(report, header):
    path = report({"Own": 7, "A": 20, "B": 33}, header)
    assert wanted_neighbours("own.csv", {"where": OWN}, path).census[-1] == 53
    nearby = wanted_neighbours("own.csv", {"where": {"site": "Far"}}, path)
    assert (nearby.census[-1], "under another name" in nearby.source) == (60, True)

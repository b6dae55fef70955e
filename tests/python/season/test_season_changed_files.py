"""What a refresh says of the changes that befall a hospital's extract. All counts are synthetic."""

import random
from datetime import date, timedelta
from itertools import accumulate

import pytest

from bedcore.season import FileChanged, Source

DAYS = [date(2025, 1, 6) + timedelta(n) for n in range(60)]
NEW = random.Random(1).choices(range(2, 9), k=60)
CENSUS = random.Random(2).choices(range(25, 35), k=60)
HEADER = "date,site,admissions,inpatients"


def rows(span, site="RX1", more=0):
    return [(DAYS[n], site, NEW[n], CENSUS[n] + more) for n in span]


@pytest.fixture
def export(tmp_path):
    def write(lines, header=HEADER):
        path = tmp_path / "export.csv"
        path.write_text("\n".join([header, *(",".join(map(str, line)) for line in lines)]))
        return path

    return write


@pytest.mark.parametrize(
    ("lines", "header", "said"),
    [
        ([row[:3] for row in rows(range(41))], "date,site,theatre cases", "no column 'admissions'"),
        (rows([40], "RZZ"), HEADER, "Every row is of RZZ, but the season's counts are of RX1"),
        (
            [(day - timedelta(364), *rest) for day, *rest in rows(range(40))],
            HEADER,
            "before the season's first",
        ),
        ([*rows(range(30, 40)), (DAYS[20], "RX1", 4, 86)], HEADER, "26 Jan 2025 stands apart.* to 86"),
        (rows(range(30, 41), more=90), HEADER, "counts before 5 Feb 2025 would stay"),
        ([row[:3] for row in rows(range(41))], "date,site,admissions", "census would no longer be read"),
    ],
)
def test_the_wrong_file_is_refused_with_its_difference(season, export, lines, header, said):
    season.add_file(export(rows(range(40))))
    export(lines, header)
    with pytest.raises(FileChanged, match=said):
        season.refresh()
    assert season.history.census.tolist() == CENSUS[:40]


@pytest.mark.parametrize(("more", "header"), [(1, HEADER), (0, HEADER.upper())])
def test_a_patient_entered_late_or_a_header_in_capitals_is_no_alarm(season, export, more, header):
    season.add_file(export(rows(range(15))))
    export(rows(range(16), more=more), header)
    assert season.refresh().new == (DAYS[15],)


def test_a_running_total_that_began_too_short_to_tell_is_found_out(season, export):
    totals = list(zip(DAYS, accumulate(NEW), strict=True))
    totals[2] = DAYS[2], totals[1][1] - 1
    season.add_file(export(totals[:5], "date,flu admissions"))
    export(totals, "date,flu admissions")
    with pytest.raises(FileChanged, match="whether it is cumulative"):
        season.refresh()
    season.add_file(season.source.path, cumulative=True)
    assert season.history.admissions[4:].tolist() == NEW[4:]


def test_a_census_that_appears_later_is_offered(season, export):
    season.add_file(export([(*row[:3], "") for row in rows(range(20))]))
    export(rows(range(21)))
    with pytest.raises(FileChanged, match="census='inpatients'"):
        season.refresh()


def test_a_column_that_is_split_in_two_is_offered_as_their_sum(season, export):
    season.add_file(export(rows(range(40))))
    split = [(*row[:3], row[3] - 4, 4) for row in rows(range(41))]
    export(split, "date,site,admissions,adult inpatients,child inpatients")
    season.refresh(accept=True)
    assert season.history.census.tolist() == CENSUS[:41]


def test_a_new_site_code_is_asked_about_on_its_first_morning_and_keeps_the_past(season, export):
    season.add_file(export([*rows(range(40)), *rows(range(40), "RZZ", 9)]), where={"site": "RX1"})
    export([*rows(range(38, 40)), *rows([40], "RX1A"), *rows(range(38, 41), "RZZ", 9)])
    with pytest.raises(FileChanged, match="RX1A starts then"):
        season.refresh()
    season.refresh(accept=True)
    export([*rows(range(40, 45), "RX1A"), *rows(range(40, 45), "RZZ", 9)])
    season.refresh(accept=True)
    assert season.history.census.tolist() == CENSUS[:45]


def test_one_of_two_chosen_sites_may_stop(season, export):
    season.add_file(export([*rows(range(40)), *rows(range(40), "RZZ")]), where={"site": ["RX1", "RZZ"]})
    export([*rows(range(45)), *rows(range(40), "RZZ")])
    with pytest.raises(FileChanged, match="RZZ stops on 2025-02-14"):
        season.refresh()


def test_dates_written_the_other_way_round_can_be_accepted(season, export):
    season.add_file(export([(f"{day:%d/%m/%Y}", *rest) for day, *rest in rows(range(40))]))
    export([(f"{day:%m/%d/%Y}", *rest) for day, *rest in rows(range(41))])
    assert season.refresh(accept=True).new == (DAYS[40],)


def test_a_rolling_list_of_stays_takes_late_discharges_unless_it_is_too_short(season, export):
    def stays(first, last, unentered=()):
        left = {
            n: DAYS[n + 9] if n + 9 <= last and n not in unentered else "" for n in range(first, last + 1)
        }
        return export([(n, DAYS[n], day) for n, day in left.items()], "patient,admitted,discharged")

    season.add_file(stays(0, 40, unentered=(29, 30)))
    stays(1, 41)
    season.refresh()
    assert season.history.census[9:].tolist() == [9] * 33
    stays(40, 42)
    with pytest.raises(FileChanged, match="lacks the patients admitted before"):
        season.refresh()


def test_what_another_choice_of_columns_would_remove_is_told_beforehand(season, export):
    season.add_file(export(rows(range(40))))
    same, other = (
        Source(export(rows(range(30, 41)))),
        Source(season.source.path, {"admissions": "inpatients"}),
    )
    assert season.conflicts(same.read(), same) == []
    assert "30 that it does not hold would be removed" in season.conflicts(other.read(), other)[-1]


def test_naming_the_column_that_was_guessed_removes_no_day(season, export):
    season.add_file(export(zip(DAYS[:30], NEW, strict=False), "date,hospitalizations"))
    added = season.add_file(export([(DAYS[30], 4)], "date,hospitalizations"), admissions="hospitalizations")
    assert (added.removed, len(season.history)) == ((), 31)


def test_a_site_of_another_size_is_not_taken_for_a_late_ones_new_name(season, export):
    season.add_file(export(rows(range(40))), where={"site": "RX1"}, admissions=False)
    export([*rows(range(40)), *rows([40], "RZZ", 90)])
    assert season.refresh().new == ()


def test_a_column_that_only_mentions_a_site_may_change(season, export):
    season.add_file(export(rows([0], "Day team"), "date,site manager,admissions,inpatients"))
    export(rows([1], "Night team"), "date,site manager,admissions,inpatients")
    assert season.refresh().new == (DAYS[1],)


def test_a_list_of_the_last_weeks_patients_keeps_the_admissions_of_those_who_left_before(season, export):
    stays = [(n, n // 2, n // 2 + (20 if n % 2 else 2)) for n in range(100)]

    def listed(last, since):
        chosen = [
            (n, DAYS[start], DAYS[end] if end <= last else "")
            for n, start, end in stays
            if start <= last and end > since
        ]
        return export(chosen, "patient,admitted,discharged")

    season.add_file(listed(40, 0))
    listed(41, 34)
    season.refresh()
    assert season.history.admissions.tolist() == [2] * 42

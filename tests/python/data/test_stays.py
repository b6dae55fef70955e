"""A synthetic list of stays gives the same counts however it was extracted."""

import random
from datetime import date, timedelta

import pytest

from bedcore.data import DataError, read_history

FIRST, LAST = date(2026, 1, 5), date(2026, 3, 29)
DAYS = [FIRST + timedelta(n) for n in range((LAST - FIRST).days + 1)]
_draw = random.Random(3)
STAYS = [
    (day, day + timedelta(_draw.choice([1, 2, 3, 4, 6, 9, 12])))
    for day in DAYS
    for _ in range(_draw.randint(2, 7))
]
ADMITTED = [sum(start == day for start, _ in STAYS) for day in DAYS]
IN_BED = [sum(start <= day < end for start, end in STAYS) for day in DAYS]


def ended(end, still_in=""):
    return end if end <= LAST else still_in


def rows(still_in=""):
    return [f"S{n},{start},{ended(end, still_in)}" for n, (start, end) in enumerate(STAYS)]


def read(path, *names, **options):
    return read_history(path, *names, period_days=1, **options)


def check(history):
    assert (history.admissions.tolist(), history.census.tolist()) == (ADMITTED, IN_BED)
    assert history.warnings == ()


@pytest.mark.parametrize(
    "still_in",
    [
        "",
        "NULL",
        "9999-12-31",
        "31/12/9999",
        "1900-01-01",
        "1899-12-30 00:00:00",
        "0000-00-00",
        "2099-12-31",
        "2958465",
        "2999-01-01",
        "1970-01-01",
        "still in",
    ],
)
def test_an_open_stay_may_be_written_in_many_ways(saved, still_in):
    check(read(saved("spell_id,admitted,discharged", *rows(still_in))))


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Fall,Aufnahmedatum,Entlassdatum", ()),
        ("nhc,fecha_ingreso,fecha_alta", ()),
        ("cislo,prijeti,propusteni", ("prijeti",)),
        ("patient_id,start,stop", ()),
        ("patient_id,date_in,date_out", ()),
    ],
)
def test_the_column_of_discharges_is_found(saved, header, names):
    check(read(saved(header, *rows()), *names))


@pytest.mark.parametrize("number", ["spell_id", "Patient ID", "MRN", "numer_pobytu"])
@pytest.mark.parametrize("shuffled", [False, True])
def test_moves_between_wards_are_one_stay(saved, number, shuffled):
    lines = []
    for n, (start, end) in enumerate(STAYS):
        moved = start + timedelta(n % 3)
        if moved < min(end, LAST):
            lines += [f"{7000 + n},Assessment,{start},{moved}", f"{7000 + n},Birch,{moved},{ended(end)}"]
        else:
            lines.append(f"{7000 + n},Oak,{start},{ended(end)}")
    if shuffled:
        random.Random(1).shuffle(lines)
    check(read(saved(f"{number},hospital_ward,admitted,discharged", *lines)))


def test_another_date_after_admission_is_only_offered_as_the_discharge(saved):
    history = read(
        saved("id,admitted,swabbed", *(f"S{n},{a},{a + timedelta(1)}" for n, (a, _) in enumerate(STAYS)))
    )
    assert history.census is None
    assert "census='swabbed'" in history.summary()


def test_a_patient_who_comes_back_is_admitted_again(saved):
    lines = [f"P{n % 150},{start},{ended(end)}" for n, (start, end) in enumerate(STAYS)]
    check(read(saved("patient_id,admitted,discharged", *lines)))


@pytest.mark.parametrize("name", ["age", "patient_age", "diagnosis", "patient postcode", "consultant_id"])
def test_patients_who_only_share_a_value_are_not_merged(saved, name):
    draw = random.Random(0)
    lines = [f"{row},{draw.randrange(20, 100)}" for row in rows()]
    check(read(saved(f"spell_id,admitted,discharged,{name}", *lines)))


@pytest.mark.parametrize("numbered", [True, False])
def test_rows_pasted_twice_count_once(saved, numbered):
    lines = ["spell_id,admitted,discharged", *rows(), *rows()[-40:]]
    check(read(saved(*(line if numbered else line.partition(",")[2] for line in lines))))


@pytest.mark.parametrize(("name", "bed", "visit"), [("class", "inpatient", "outpatient"), ("typ", "S", "A")])
def test_visits_that_need_no_bed_are_left_out(saved, name, bed, visit):
    visits = [f"V{n},{day},{day},{visit}" for n, day in enumerate(DAYS * 3)]
    path = saved(f"id,admitted,discharged,{name}", *(f"{row},{bed}" for row in rows()), *visits)
    check(read(path))
    assert read(path, where={name: [bed, visit]}).admissions.sum() == len(STAYS) + len(visits)


def test_outpatients_with_no_dates_of_discharge_need_a_choice(saved):
    lines = [f"V{n},{day},{['Outpatient', 'Inpatient'][n % 2]}" for n, day in enumerate(DAYS)]
    with pytest.raises(DataError) as caught:
        read(saved("visit_id,date,kind", *lines))
    assert (caught.value.column, caught.value.choices) == ("kind", ("Inpatient", "Outpatient"))


def test_open_stays_dated_on_the_day_of_the_extract_are_still_in_bed(saved):
    history = read(saved("id,admitted,discharged", *rows(LAST)))
    assert history.census[-1] == sum(start <= LAST <= end for start, end in STAYS)
    assert "day of the extract" in history.warnings[0]
    labelled = [
        f"{row},{'heim' if end <= LAST else 'liegt'}" for row, (_, end) in zip(rows(LAST), STAYS, strict=True)
    ]
    check(read(saved("id,admitted,discharged,art", *labelled)))


def test_an_extract_of_finished_stays_is_doubted_and_its_end_left_out(saved):
    history = read_history(saved("id,admitted,discharged", *(row for row in rows() if not row.endswith(","))))
    assert "No stay in the file is open" in history.warnings[0]
    assert history.starts[-1] == date(2026, 3, 9)


def test_a_list_made_after_everyone_left_is_whole(saved):
    check(read(saved("id,admitted,discharged", *(f"S{n},{a},{b}" for n, (a, b) in enumerate(STAYS)))))


def test_dates_swapped_by_a_spreadsheet_do_not_become_the_latest(saved):
    lines = [f"S{n},{day:%Y-%d-%m}" if day.day <= 12 else f"S{n},{day}" for n, (day, _) in enumerate(STAYS)]
    history = read(saved("spell_id,admitted", *lines))
    assert history.starts[-1] < LAST + timedelta(14)
    assert "swapped" in history.warnings[0]


def test_a_lone_late_date_is_left_out(saved):
    history = read(saved("id,admitted,discharged", *rows(), "X,2026-08-20,"))
    assert history.admissions.tolist() == ADMITTED
    assert f"row {len(STAYS) + 2}" in history.warnings[0]


def test_a_discharge_before_its_admission_is_named(saved):
    history = read(saved("id,admitted,discharged", "X,2026-01-20,2026-01-15", *rows()))
    assert history.census.tolist() == IN_BED
    assert "row 2" in history.warnings[0]


def test_sites_in_a_list_are_not_added_up_in_silence(saved):
    path = saved("id,admitted,discharged,hospital", *(f"{row},{'AB'[n % 2]}" for n, row in enumerate(rows())))
    assert "'hospital'" in read(path).warnings[0]
    check(read(path, add_up=True))

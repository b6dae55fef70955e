import csv
import dataclasses
import gc
import weakref

import numpy as np
import pytest
from app_driver import FUTURES, choose, curves, edit, point_at, settle, show, small_hospital, type_in
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import bedcore
from bedcore_gui.charts.items import Fill
from bedcore_gui.charts.spec import Area


@pytest.fixture(scope="module")
def expected():
    return bedcore.plan(small_hospital(), paths=FUTURES)


def test_the_plans_lines_and_bands_are_the_apis_quantiles(window, expected):
    run = expected.run
    for chart, label, name in [
        ("isolation", "Beds", "isolation_beds"),
        ("isolation", "Patients", "isolation_patients"),
        ("ordinary", "Patients", "ordinary_patients"),
        ("waiting", "Waiting", "waiting"),
        ("electives", "Referred", "referrals"),
        ("electives", "Admitted", "elective_admissions"),
        ("arrivals", "Forecast", "epidemic_arrivals"),
    ]:
        card = window.plan.charts[chart]
        assert curves(card)[label] == ([1, 2, 3, 4, 5], run.quantile(name, 0.5).tolist())
        paths = [item.path for item in card.view.scene().items() if isinstance(item, Fill)]
        outlines = [[path.elementAt(i).y for i in range(path.elementCount())] for path in paths]
        for low, high in ((0.05, 0.95), (0.25, 0.75)):
            assert [*run.quantile(name, low), *run.quantile(name, high)[::-1]] in outlines
    ordinary = window.plan.charts["ordinary"]
    assert curves(ordinary)["Beds"][1] == run.quantile("ordinary_beds", 0.5).tolist()
    assert 0 < ordinary.chart.y.low < run.quantile("ordinary_patients", 0.05).min()
    (occupancy,) = curves(window.plan.charts["occupancy"]).values()
    assert occupancy[1] == pytest.approx(np.median(run.occupancy, axis=0))


def test_the_plans_bars_are_the_apis_chances_and_costs(window, expected):
    (chances,) = window.plan.charts["shortage"].chart.series
    assert chances.y.tolist() == [record["shortage_chance"] for record in expected.records()]
    costs = np.concatenate([bars.y for bars in window.plan.charts["costs"].chart.series])
    assert costs[0] == expected.cost_records()[0]["cost"]
    assert costs.sum() == pytest.approx(expected.run.mean_cost)


def test_sample_futures_appear_on_request(window, expected):
    card = window.plan.charts["waiting"]
    assert "Waiting, one future" not in curves(card)
    window.plan.samples.click()
    assert curves(card)["Waiting, one future"][1] in expected.run.waiting[:5].tolist()


def test_the_mouse_and_the_arrow_keys_read_a_chart_out(window, expected):
    window.plan.views.buttons.button(1).click()
    card, week = window.plan.charts["waiting"], expected.records()[2]
    lines = point_at(card, 3.2, 10).lines
    assert lines[0] == "Week 3, from 16 Nov 2026"
    assert lines[1] == f"Waiting: {week['waiting']} ({week['waiting_low']} to {week['waiting_high']})"
    QTest.keyClick(card.view, Qt.Key.Key_Right)
    assert card.view.accessibleDescription().startswith("Week 4, from 23 Nov 2026")


def test_zooming_one_chart_zooms_the_others(window):
    first, other = (window.plan.charts[name].view for name in ("isolation", "waiting"))
    QTest.keyClick(first, Qt.Key.Key_Plus)
    assert other.box.viewRange()[0] == pytest.approx([1.25, 4.75])
    other.show_all()
    assert first.box.viewRange()[0] == pytest.approx([0.5, 5.5])


def test_the_table_copies_into_a_spreadsheet_in_the_users_locale(window, expected):
    QLocale.setDefault(QLocale("de_DE"))
    window.plan.table.copy()
    header, *rows = csv.reader(QApplication.clipboard().text().splitlines(), delimiter="\t")
    copied = [dict(zip(header, cells, strict=True)) for cells in rows]
    records = expected.records()
    assert [int(row["Waiting list, high"]) for row in copied] == [row["waiting_high"] for row in records]
    assert copied[1]["Chance of shortage"] == f"{records[1]['shortage_chance']:.12g}".replace(".", ",")


def test_results_are_written_in_the_users_locale(window):
    QLocale.setDefault(QLocale("de_DE"))
    edit(window, "costs.shortage", "30.000")
    run = settle(window).planner.solved.plan.run
    assert run.scenario.costs.shortage == 30000
    assert window.plan.cost.text() == f"{window.planner.solved.plan.cash:,.0f}".replace(",", ".")


def test_check_reports_the_apis_verdict_until_the_plan_changes(window, expected):
    window.plan.check_button.click()
    assert settle(window).plan.check == bedcore.check(expected)
    assert "action" in window.plan.verdict.text()
    edit(window, "costs.shortage", "500")
    assert not settle(window).plan.verdict.isVisible()


def test_the_map_draws_the_apis_regions_for_the_sliders_period(window, expected):
    page = show(window, window.map)
    page.whole_range.click()
    for _ in range(3):
        QTest.keyClick(page.slider, Qt.Key.Key_Right)
    settle(window)
    regions, chart = bedcore.region_map(expected.policy, 4, wide=True), page.chart.chart
    numbers = {"I": 1, "II": 2, "III": 3, "IV": 4, "V": 5, "VI": 6}
    drawn = sum(numbers[area.tag] * area.inside for area in chart.series if isinstance(area, Area))
    assert drawn.tolist() == regions.region.tolist()
    lines = {name[0]: values for name, values in curves(page.chart).items()}
    assert (lines["Y"][0], lines["Z"][0]) == (regions.curve_y.tolist(), regions.curve_z.tolist())
    assert lines["W"][1] == regions.curve_w.tolist()
    assert [marker.at for marker in chart.markers] == [regions.target, regions.here]
    choose(page.layer, "referrals")
    shaded = sum(area.inside for area in page.chart.chart.series if isinstance(area, Area))
    assert (shaded == (regions.referrals > 0)).all()


def test_pointing_at_the_map_gives_the_policys_decision_and_where_it_leads(window, expected):
    page = show(window, window.map)
    right, up = page.chart.chart.cell_offset
    reading = point_at(page.chart, -3 + right, 100 + up)
    decision = expected.policy.decide(1, page.regions.state_at(-3, 100))
    assert decision.to_isolation > 0
    assert " ".join(reading.lines[1:3]) == decision.summary()
    assert reading.leads_to == (-3 + decision.to_isolation, 100 - decision.referrals)
    QTest.keyClick(page.chart.view, Qt.Key.Key_Return)
    assert settle(window).map.regions.here == (-3, 100)


def test_between_blocks_the_map_reads_out_the_nearest_beds_that_can_be_had(window):
    edit(window, "limits.conversion_block", "24")
    edit(window, "isolation_ward.patients", "12")
    page = show(window, window.map)
    assert point_at(page.chart, 4, 80).lines[0].startswith("Nearest possible: 24 beds, 12 free")
    assert point_at(page.chart, -4, 80).lines[0].startswith("Nearest possible: 0 beds, 12 short")


def test_the_trade_off_plots_the_apis_beds_against_risk(window):
    window.planner.set_resolution("draft")
    page = show(window, window.pages["trade_off"])
    points = bedcore.tradeoff(small_hospital(), resolution="draft", paths=FUTURES).records()
    ((risks, beds),) = curves(page.cards[0]).values()
    wanted = [(point["worst_shortage_chance"], point["peak_isolation_beds"]) for point in points]
    assert sorted(zip(risks, beds, strict=True)) == sorted(wanted)


def test_the_maps_state_can_be_changed_but_not_to_an_impossible_one(window):
    page = show(window, window.map)
    type_in(page.entries["isolation_patients"], "30")
    settle(window)
    assert page.regions.state == dataclasses.replace(
        bedcore.State.at_start(small_hospital()), isolation_patients=30
    )
    type_in(page.entries["ordinary_patients"], "119")
    assert "more than the 120 beds" in settle(window).map.problem.text()


def test_the_structure_check_opens_from_the_map(window, expected):
    dialog = show(window, window.map).show_structure()
    settle(window, dialog)
    measured = bedcore.structure_check(expected.policy, 1).overall()
    assert [row["holds_share"] for row in dialog.table.records] == [row["holds_share"] for row in measured]


def test_compare_shows_the_apis_four_policies_and_static_curve(window):
    page, comparison = show(window, window.compare), bedcore.compare(small_hospital(), paths=FUTURES)
    assert [row["cost"] for row in page.table.records] == [each.cost for each in comparison.values()]
    drawn = dict(zip(*curves(page.curve)["Fixed beds"], strict=True))
    assert drawn == {point["isolation_beds"]: point["cost"] for point in comparison.static_curve}


def test_a_pin_keeps_the_results_and_lets_the_policy_go(window, expected):
    show(window, window.map)
    window.show_page(window.plan)
    pins, policy = window.compare.pins, weakref.ref(window.planner.solved.plan.policy)
    pins.pin_button.click()
    edit(window, "costs.shortage", "500")
    now, pinned = settle(window).compare.pins.records()
    assert (now["costs.shortage"], pinned["costs.shortage"]) == (500, 20000)
    assert pinned["cost"] == expected.run.mean_cost
    assert curves(pins.cards[0])["A"][1] == expected.run.quantile("isolation_beds", 0.5).tolist()
    gc.collect()
    assert policy() is None


def test_what_if_plots_the_apis_sweep_and_keeps_the_points_that_can_be_planned(window):
    page = window.what_if
    choose(page.input, "beds.total")
    for entry, text in ((page.low, "100"), (page.high, "140"), (page.steps, "3")):
        type_in(entry, text)
    page.run_button.click()
    show(window, page)
    sweep = bedcore.sweep(small_hospital(), {"beds.total": [100, 120, 140]}, paths=FUTURES)
    ((x, y),) = curves(page.cards[0]).values()
    assert (x, y[1:]) == ([100, 120, 140], [sweep[1]["cost"], sweep[2]["cost"]])
    assert np.isnan(y[0])
    assert "1 of the 3 values cannot be planned" in page.note.text()


def test_what_if_has_subsidy_rules_and_bed_capacity_one_click_away(window):
    page = window.what_if
    for control, study in (
        (page.subsidy_button, bedcore.subsidy_rules),
        (page.beds_button, bedcore.bed_capacities),
    ):
        control.click()
        changes = study(small_hospital())
        assert [{key: row[key] for key in changes[0]} for row in show(window, page).sweep] == changes


def test_what_if_suggests_a_valid_range_for_every_input_and_refuses_a_bad_one(window):
    page = window.what_if
    for key in list(page.input.values):
        choose(page.input, key)
        assert (page.question.key, page.problem.text()) == (key, "")
        assert len(page.question.values) > 1
    type_in(page.low, "-4")
    page.run_button.click()
    assert "negative" in page.problem.text()

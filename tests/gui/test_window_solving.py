import threading

import pytest
from app_driver import Held, choose, edit, point_at, settle, show, small_hospital, wait_until
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from bedcore_gui.theme import theme


def test_typing_marks_the_plan_then_solves_once_as_a_draft_and_once_in_full(window, monkeypatch):
    plans = Held(monkeypatch, "plan")
    plans.release()
    edit(window, "costs.shortage", "90000")
    assert window.plan.veil.isVisible()
    assert window.plan.veil.notice.text().startswith("Out of date")
    assert not window.exports.brief_action.isEnabled()
    settle(window)
    edited = small_hospital().replace({"costs.shortage": 90000})
    assert [call[:2] for call in plans.calls] == [(edited, "draft"), (edited, "standard")]
    assert window.plan.cost.text() == f"{window.planner.solved.plan.cash:,.0f}"
    assert not window.plan.veil.isVisible()


def test_an_impossible_edit_keeps_the_old_plan_marked_and_undo_brings_it_back(window):
    before = window.planner.solved
    edit(window, "beds.total", "x")
    settle(window)
    assert "Mend the marked fields" in window.plan.veil.notice.text()
    assert not window.menus.import_data.isEnabled()
    window.files.undo_action.trigger()
    settle(window)
    assert window.planner.solved is before
    assert not window.plan.veil.isVisible()


def test_cancel_stops_the_solve_and_plan_again_finishes_it(window, monkeypatch):
    plans = Held(monkeypatch, "plan")
    edit(window, "costs.shortage", "500")
    wait_until(lambda: window.status.progress.value() == 50)
    QTest.mouseClick(window.status.cancel_button, Qt.MouseButton.LeftButton)
    wait_until(lambda: plans.cancelled == 1)
    assert not window.busy
    assert window.plan.veil.isVisible()
    plans.release()
    QTest.mouseClick(window.status.retry_button, Qt.MouseButton.LeftButton)
    assert settle(window).planner.is_final


def test_a_result_that_comes_after_a_newer_edit_is_dropped(window, monkeypatch):
    plans, seen = Held(monkeypatch, "plan", deaf=True), set()
    window.planner.changed.connect(lambda: seen.add(window.planner.solved.plan.scenario.costs.shortage))
    edit(window, "costs.shortage", "111")
    wait_until(lambda: plans.calls)
    edit(window, "costs.shortage", "222")
    plans.release()
    settle(window)
    assert seen == {20000, 222}


def test_closing_mid_solve_cancels_it_and_leaves_no_thread(window, monkeypatch):
    plans = Held(monkeypatch, "plan")
    edit(window, "costs.shortage", "500")
    wait_until(lambda: plans.calls)
    assert window.close()
    assert plans.cancelled == 1
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("bedcore-worker")]


def test_a_solve_too_large_is_explained_in_a_bar_and_the_plan_stays(open_window):
    window = settle(open_window("district-hospital"))
    choose(window.status.detail, "exact")
    settle(window)
    assert window.error.isVisible()
    assert "memory" in window.error.text()
    assert "Detail" in window.error.text()
    assert not window.today.veil.isVisible()
    choose(window.status.detail, "standard")
    assert not settle(window).error.isVisible()


def test_a_heavy_page_waits_to_be_shown_and_stays_cancelled(window, monkeypatch):
    comparisons = Held(monkeypatch, "compare")
    edit(window, "costs.shortage", "500")
    settle(window)
    assert not comparisons.calls
    window.show_page(window.compare)
    wait_until(lambda: comparisons.calls)
    window.status.cancel_button.click()
    settle(window)
    assert (len(comparisons.calls), window.compare.comparison) == (1, None)
    comparisons.release()
    window.status.retry_button.click()
    assert settle(window).compare.is_current


def test_a_saved_edit_is_planned_when_the_app_next_opens(window, open_window):
    edit(window, "waiting_list.patients", "200")
    action = settle(window).plan.action.text()
    window.files.save_action.trigger()
    window.close()
    reopened = settle(open_window())
    assert reopened.planner.solved.plan.scenario.waiting_list.patients == 200
    assert reopened.plan.action.text() == action


def test_work_lost_in_a_crash_is_recovered_and_planned(window, open_window, user):
    edit(window, "waiting_list.patients", "201")
    file = window.files.autosave.file
    wait_until(file.exists)
    left_behind = file.read_bytes()
    window.close()
    file.write_bytes(left_behind)
    recovered = settle(open_window())
    assert user.asked[-1][0] == "recover"
    assert recovered.isWindowModified()
    assert recovered.planner.solved.plan.scenario.waiting_list.patients == 201


def test_tab_reaches_every_chart_and_control_of_the_plan(window):
    window.activateWindow()
    wait_until(window.isActiveWindow)
    reached = set()
    for _ in range(150):
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
        reached.add(QApplication.focusWidget())
    plan = window.plan
    assert {
        plan.check_button,
        plan.samples,
        window.pages.tabs,
        *(card.view for card in plan.cards if card.isVisible()),
    } <= reached


def test_charts_follow_the_theme(window):
    view = window.plan.cards[0].view
    try:
        theme().set_mode("dark")
        assert view.grab().toImage().pixelColor(3, view.height() - 3).name() == theme().colours.surface
    finally:
        theme().set_mode("system")


@pytest.mark.parametrize(
    "changes",
    [
        {"horizon.periods": 1, "horizon.peak_period": None, "horizon.start": None},
        {"arrivals.epidemic.last": 0, "isolation_ward.patients": 0, "beds.isolation": 0},
        {"waiting_list.patients": 0, "waiting_list.capacity": 0, "arrivals.elective.expected": 0},
        {"beds.isolation": 120, "ordinary_ward.patients": 0, "limits.max_conversions": 0, "costs": {}},
    ],
    ids=["one period", "no epidemic", "no list", "no choice and no costs"],
)
def test_every_page_draws_an_extreme_scenario(window, changes):
    window.document.replace_scenario(small_hospital().replace({"horizon.periods": 3} | changes), "Extreme")
    for page in (window.plan, window.map, window.compare, window.what_if):
        show(window, page)
        assert page.is_current
        assert not window.error.isVisible()
        for card in filter(lambda card: card.isVisible(), page.cards):
            chart = card.chart
            point_at(card, (chart.x.low + chart.x.high) / 2, (chart.y.low + chart.y.high) / 2)

import pytest
from app_driver import type_in, wait_until
from PySide6.QtWidgets import QWidget

from bedcore.data import sample_history_path
from bedcore.scenario import NamedWard
from bedcore_gui.setup.guide import SetupGuide


@pytest.fixture
def guide(qtbot):
    qtbot.addWidget(parent := QWidget())
    made = SetupGuide(parent)
    made.results = []
    made.finished_with.connect(lambda *result, results=made.results: results.append(result))
    made.open()
    yield made


def answer(guide, **texts):
    for key, text in texts.items():
        type_in(guide.rows[key.replace("__", ".")].editor.entries[0], text)


def test_only_the_beds_are_needed_and_all_else_is_marked_as_a_guess(guide):
    assert not guide.next_button.isEnabled()
    answer(guide, beds__total="300")
    assert guide.rows["limits.max_electives"].guess.text().startswith("Our guess: ")
    for _ in range(4):
        guide.next_button.click()
    ((scenario, data),) = guide.results
    assert (scenario.beds.total, data) == (300, None)
    assert "limits.max_electives" in scenario.made_up
    assert "beds.total" not in scenario.made_up


def test_the_answers_and_the_file_are_handed_over(guide, user):
    answer(guide, name="St Anne", beds__total="300")
    guide.rows["beds.wards"].editor.box.setPlainText("Ash, 10\nBeech, 24")
    guide.next_button.click()
    answer(guide, limits__max_electives="70", waiting_list__patients="500")
    guide.next_button.click()
    answer(guide, currency="EUR", goals__subsidy_budget="250,000", goals__shortage_risk="10")
    guide.next_button.click()
    user.answers["data_to_open"] = sample_history_path()
    guide.data.choose_button.click()
    assert not guide.next_button.isEnabled()
    wait_until(guide.next_button.isEnabled)
    guide.next_button.click()
    ((scenario, data),) = guide.results
    assert scenario.beds.wards == (NamedWard("Ash", 10), NamedWard("Beech", 24))
    assert (scenario.goals.subsidy_budget, scenario.goals.shortage_risk) == (250_000, 0.1)
    assert (scenario.name, scenario.currency, scenario.limits.max_electives) == ("St Anne", "EUR", 70)
    assert (data.path, data.data.period_days) == (sample_history_path(), 1)


def test_answers_that_do_not_fit_together_are_questioned_but_allowed(guide):
    answer(guide, beds__total="300")
    guide.next_button.click()
    assert not guide.doubts.isVisible()
    answer(guide, arrivals__emergency__expected="400", ordinary_ward__mean_stay_days="7")
    assert "beds" in guide.doubts.text()
    assert guide.doubts.isVisible()
    assert guide.next_button.isEnabled()


def test_an_impossible_answer_holds_the_page(guide):
    answer(guide, beds__total="30")
    guide.rows["beds.wards"].editor.box.setPlainText("Ash, 20\nBeech, 24")
    assert guide.rows["beds.wards"].message.isVisible()
    guide.accept()
    assert guide.pages.currentIndex() == 0

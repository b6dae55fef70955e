from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QLocale, QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from bedcore.scenario import FIELDS, NamedWard, Refit, example
from bedcore_gui.document import FileActions, ScenarioDocument, settings
from bedcore_gui.forms.locale_text import format_date, format_number, parse_date, parse_number
from bedcore_gui.forms.panel import ScenarioPanel
from bedcore_gui.theme import DARK, LIGHT, theme
from bedcore_gui.widgets import Picker

DISTRICT = example("district-hospital")
CTRL = Qt.KeyboardModifier.ControlModifier


def rising_outlook(scenario):
    median = np.arange(scenario.horizon.periods)
    return SimpleNamespace(median=median, low=median // 2, high=median * 2)


@pytest.fixture
def document():
    return ScenarioDocument(DISTRICT)


@pytest.fixture
def panel(qtbot, document):
    window = QMainWindow()
    qtbot.addWidget(window)
    FileActions(window, document)
    window.setCentralWidget(ScenarioPanel(document, rising_outlook))
    with qtbot.waitActive(window):
        window.show()
    yield window.centralWidget()


@pytest.fixture
def type_into(panel, qtbot):
    def type_text(key, text, box=0):
        panel.show_field(key)
        entry = panel.rows[key].editor.entries[box]
        entry.setFocus()
        entry.selectAll()
        qtbot.keyClick(entry, Qt.Key.Key_Delete)
        qtbot.keyClicks(entry, text)
        return entry

    return type_text


def paste(panel, key, text):
    dialog = panel.edit_periods(key)
    QApplication.clipboard().setText(text)
    dialog.paste()
    return dialog


def test_tab_reaches_every_key_in_use_from_top_to_bottom(panel, document, qtbot):
    for section in panel.sections.values():
        section.header.setChecked(True)
        section.more.setChecked(True)
    panel.show_field("beds.total")
    qtbot.wait(30)
    reached = {}
    for _ in range(260):
        focused = QApplication.focusWidget()
        reached |= {
            key: row.mapTo(panel, QPoint()).y()
            for key, row in panel.rows.items()
            if row.isAncestorOf(focused)
        }
        qtbot.keyClick(focused, Qt.Key.Key_Tab)
    assert set(reached) == {key for key in FIELDS if document.draft.in_use(key)}
    assert list(reached) == sorted(reached, key=lambda key: panel.rows[key].mapTo(panel, QPoint()).y())


def test_typing_edits_each_kind_of_field(type_into, panel, document):
    type_into("name", "<b>x")
    type_into("horizon.start", "4/1/2027")
    type_into("horizon.peak_period", "", box=1)
    type_into("costs.shortage", "1,250.5")
    type_into("limits.max_referrals", "")
    panel.rows["limits.conversion_delay"].editor.box.click()
    assert document.scenario == DISTRICT.replace(
        {
            "name": "<b>x",
            "horizon.start": date(2027, 1, 4),
            "horizon.peak_period": 4,
            "costs.shortage": 1250.5,
            "limits.max_referrals": None,
            "limits.conversion_delay": 0,
        }
    )


@pytest.mark.parametrize("text", ["", "-", "1e999", "nan", "-3", "<b>", "9" * 40])
def test_nonsense_in_every_field_marks_it_and_undoes_cleanly(panel, document, text):
    for key in FIELDS:
        document.set_value(key, parse_number(text))
    row = panel.rows["beds.total"]
    assert row.message.isVisible()
    assert row.editor.entries[0].property("faulty")
    assert not panel.edit_periods("arrivals.epidemic.cv").grab().isNull()
    document.history.setIndex(0)
    assert (document.scenario, row.editor.entries[0].text()) == (DISTRICT, "600")
    assert not panel.attention.isVisible()


def test_an_impossible_combination_is_explained_where_it_lies(type_into, panel):
    type_into("beds.total", "500")
    row = panel.rows["ordinary_ward.patients"]
    assert row.message.text().startswith("This is 555, more than the 476 ordinary beds")
    panel.attention.click()
    assert row.editor.hasFocus()
    assert panel.help.text() == FIELDS["ordinary_ward.patients"].help


def test_a_rare_field_is_folded_until_it_is_faulty(panel, document):
    row = panel.rows["limits.min_isolation"]
    panel.sections["Limits"].header.click()
    assert not row.isVisible()
    document.set_values({"limits.min_isolation": 9, "limits.max_isolation": 3}, "Edit")
    assert row.isVisible()
    assert "“Most isolation beds”" in row.message.text()


def test_the_chooser_swaps_alternatives(panel, document, type_into):
    panel.sections["Ordinary ward"].chooser.buttons.button(1).click()
    assert not panel.rows["ordinary_ward.mean_stay_days"].isVisible()
    type_into("ordinary_ward.discharge_fraction", "0.4")
    assert document.scenario == DISTRICT.replace({"ordinary_ward.discharge_fraction": 0.4})
    document.history.setIndex(0)
    assert panel.sections["Ordinary ward"].chooser.buttons.checkedId() == 0
    assert document.history.canRedo()


def test_undo_from_inside_a_field_is_the_documents_undo(type_into, document, qtbot):
    type_into("costs.shortage", "800")
    entry = type_into("beds.total", "700")
    qtbot.keyClick(entry, Qt.Key.Key_Z, CTRL)
    assert (entry.text(), document.scenario.costs.shortage) == ("600", 800)
    qtbot.keyClick(entry, Qt.Key.Key_Z, CTRL)
    assert document.scenario == DISTRICT


def test_arrow_keys_step_a_count_and_the_wheel_changes_nothing(panel, document, qtbot):
    still = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    for widget in panel.findChildren(QWidget):
        widget.setFocus()
        QApplication.sendEvent(widget, QWheelEvent(QPointF(), QPointF(), QPoint(), QPoint(0, -120), *still))
    assert not document.is_dirty
    qtbot.keyClick(panel.rows["beds.total"].editor.entries[0], Qt.Key.Key_Up)
    assert document.scenario.beds.total == 601


@pytest.mark.parametrize(
    ("locale", "text", "value"),
    [
        ("en_GB", "1,500.5", 1500.5),
        ("en_GB", "1,5", "1,5"),
        ("en_GB", "0,125", "0,125"),
        ("en_GB", "1 500", 1500),
        ("en_GB", "1 5", "1 5"),
        ("de_DE", "1.500,5", 1500.5),
        ("de_DE", "1.3", "1.3"),
        ("de_DE", "0.125", "0.125"),
        ("fr_FR", "1 500,5", 1500.5),
        ("fr_FR", "1.3", 1.3),
        ("C", "1,500", 1500),
    ],
)
def test_numbers_follow_the_locale_and_are_never_guessed(locale, text, value):
    QLocale.setDefault(QLocale(locale))
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "locale", ["C", "en_US", "de_DE", "de_CH", "fr_FR", "es_ES", "hi_IN", "ar_EG", "zh_HK"]
)
def test_what_is_shown_reads_back_exactly(locale):
    QLocale.setDefault(QLocale(locale))
    numbers = [0, 0.02, 1e-9, 1500, 1234567.891, 1e12]
    assert [parse_number(format_number(number)) for number in numbers] == numbers
    assert parse_date(format_date(date(2027, 1, 4))) == parse_date("2027-01-04") == date(2027, 1, 4)


@pytest.mark.parametrize(
    "text",
    [
        "5\r\n6.5\r\n1,200\r\n",
        "Expected\n5\n6.5\n1200\n\n",
        "5\t6.5\t1200\t9",
        "Week\tPatients\n02/11/2026\t5\n09/11/2026\t6.5\n16/11/2026\t1200\n",
        "1\t5\n2\t6.5\n3\t1200\n",
    ],
)
def test_a_spreadsheet_paste_fills_the_periods_as_one_undo_step(panel, document, text):
    document.set_value("horizon.periods", 3)
    before = document.scenario
    paste(panel, "arrivals.elective.expected", text)
    assert document.scenario == before.replace({"arrivals.elective.expected": [5, 6.5, 1200]})
    document.history.undo()
    assert document.scenario == before


def test_a_paste_says_what_did_not_fit_and_marks_what_is_not_a_number(panel, document):
    document.set_value("horizon.periods", 2)
    dialog = paste(panel, "arrivals.elective.expected", "n/a\t7\n2\t8\n3\t9\n")
    assert "beyond the last week were left out: 1" in dialog.note.text()
    assert "Week 1 must be a number" in dialog.message.text()
    assert document.value("arrivals.emergency.expected") == (7, 8)


def test_filling_down_mends_a_list_after_the_plan_is_lengthened(panel, document):
    document.set_values({"horizon.periods": 4, "arrivals.elective.expected": [1, 2]}, "Edit")
    dialog = panel.edit_periods("arrivals.elective.expected")
    dialog.table.setCurrentIndex(dialog.model.index(1, 0))
    dialog.fill_down()
    assert document.scenario.arrivals.elective.expected == (1, 2, 2, 2)
    dialog.table.selectColumn(0)
    dialog.copy()
    assert QApplication.clipboard().text() == "1\n2\n2\n2\n"


@pytest.mark.parametrize("periods", [1, 370])
def test_the_preview_follows_the_scenario(panel, document, qtbot, periods):
    before = panel.preview.grab().toImage()
    document.set_value("horizon.periods", periods)
    qtbot.waitUntil(lambda: len(panel.preview.outlook.median) == periods)
    assert panel.preview.grab().toImage() != before


def test_a_chosen_theme_repaints_the_panel_and_is_remembered(panel, qtbot):
    for mode, colours in (("dark", DARK), ("light", LIGHT)):
        with qtbot.waitSignal(theme().changed):
            theme().set_mode(mode)
        assert panel.window().grab().toImage().pixelColor(2, 2) == QColor(colours.window)
        assert settings().value("theme") == mode


def test_only_the_few_fields_that_matter_show_at_first(panel):
    shown = {key for key, row in panel.rows.items() if row.isVisible()}
    assert {"beds.total", "beds.wards", "goals.shortage_risk", "goals.subsidy_budget"} <= shown
    assert len(shown) <= 8
    analysts = {"arrivals.epidemic.variance", "arrivals.epidemic.persistence", "costs.waiting.quadratic"}
    assert analysts <= set(panel.sections["Advanced"].rows)


def test_wards_and_refits_are_typed_or_pasted_one_to_a_line(panel, document):
    document.set_values(
        {"limits.conversion_block": 1, "limits.conversion_delay": 0, "limits.conversion_days": 4}, "Edit"
    )
    wards = panel.rows["beds.wards"]
    wards.editor.box.setPlainText("Ward 7, 24\n\n<b>Oak\t12\nElm (6 beds)")
    panel.rows["beds.refitting"].editor.box.setPlainText("6, 4/11/2026")
    assert document.scenario.beds.wards == (
        NamedWard("Ward 7", 24),
        NamedWard("<b>Oak", 12),
        NamedWard("Elm", 6),
    )
    assert document.scenario.beds.refitting == (Refit(6, date(2026, 11, 4)),)
    wards.editor.box.setPlainText("Ward 7, 24\nOak")
    assert wards.message.text().startswith("Entry 2")
    document.history.undo()
    assert wards.editor.box.toPlainText() == "Ward 7, 24\n<b>Oak, 12\nElm, 6"


def test_the_risk_is_typed_as_a_percentage(type_into, panel, document):
    type_into("goals.shortage_risk", "2.5%")
    assert document.scenario.goals.shortage_risk == 0.025
    type_into("goals.shortage_risk", "250")
    assert "percentage" in panel.rows["goals.shortage_risk"].message.text()


def test_the_form_speaks_of_weeks_and_in_the_scenarios_currency(panel, document):
    document.set_value("currency", "€")
    assert panel.rows["arrivals.epidemic.last"].label.text() == "Last week"
    assert panel.rows["costs.idle_bed"].editor.entries[0].unit == "€ a bed"
    document.set_value("horizon.period_days", 1)
    assert panel.rows["arrivals.epidemic.last"].label.text() == "Last day"
    assert panel.rows["horizon.period_days"].label.text() == "Period length"


def test_a_guess_is_marked_until_it_is_replaced_or_confirmed(type_into, panel, document):
    document.open(DISTRICT.replace({"notes.made_up": ["beds.total", "waiting_list.patients"]}))
    marked = [key for key, row in panel.rows.items() if not row.guess.isHidden()]
    assert marked == ["beds.total", "waiting_list.patients"]
    type_into("beds.total", "610")
    panel.rows["waiting_list.patients"].guess.click()
    assert document.scenario.made_up == ()
    assert all(row.guess.isHidden() for row in panel.rows.values())


@pytest.mark.parametrize(("mode", "colours"), [("dark", DARK), ("light", LIGHT)])
def test_a_drop_downs_highlighted_row_stands_out(qtbot, mode, colours):
    theme().set_mode(mode)
    qtbot.addWidget(picker := Picker("Site", [("North", 1), ("South", 2)]))
    picker.show()
    picker.showPopup()
    view = picker.view()
    picture = view.viewport().grab().toImage()
    ends = [view.visualRect(view.model().index(row, 0)).bottomRight() - QPoint(4, 4) for row in (0, 1)]
    picker.hidePopup()
    assert [picture.pixelColor(end).name() for end in ends] == [colours.accent, colours.surface]

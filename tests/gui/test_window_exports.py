import csv
import os
import subprocess
import sys
from xml.etree import ElementTree

import openpyxl
import pypdf
import pytest
from app_driver import edit, settle, show, small_hospital
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QLabel

import bedcore
from bedcore_gui.charts.over_time import Observed
from bedcore_gui.exports.brief import write_brief
from bedcore_gui.pages.compare import compare
from bedcore_gui.solving import Request, solve

NAME = "=1+1 <b>x"


def pdf_pages(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def command(*arguments):
    bare = {key: value for key, value in os.environ.items() if "DISPLAY" not in key and "QPA" not in key}
    start = "import sys; from bedcore_gui.launch import main; sys.exit(main())"
    return subprocess.run([sys.executable, "-c", start, *arguments], env=bare, capture_output=True, text=True)


def test_the_brief_has_the_action_the_comparison_every_input_and_the_name_as_text(window, user, tmp_path):
    edit(window, "name", NAME)
    user.answers["file_to_save"] = tmp_path / "brief.pdf"
    settle(window).exports.brief_action.trigger()
    plan = settle(window).planner.solved.plan
    first, second, third = pdf_pages(tmp_path / "brief.pdf")
    for text in (NAME, plan.decision.summary(), "Isolation ward", f"bedcore {bedcore.__version__}", "seed 0"):
        assert text in first
    assert plan.bed_cost.summary() in first
    assert f"{bedcore.compare(plan.scenario, paths=plan.run.paths)['no_subsidy'].cost:,.0f}" in second
    for text in ("All beds", "Last week", "Convert to isolation", "Refitting takes a week"):
        assert text in third.replace("ﬁ", "fi")


def test_the_brief_names_its_data_wards_and_currency_and_marks_what_is_made_up(tmp_path):
    notes = {"notes.source": "returns.csv (site North)", "notes.doubts": ["3 March looks like a backlog."]}
    scenario = bedcore.example("general-hospital").replace({"horizon.periods": 4, **notes})
    solved = solve(Request(scenario, "draft", 200))
    write_brief(tmp_path / "brief.pdf", solved, compare(solved), Observed())
    pages = [page.replace("ﬁ", "fi") for page in pdf_pages(tmp_path / "brief.pdf")]
    for text in ("returns.csv (site North)", "3 March looks like a backlog.", "£"):
        assert text in pages[0]
    assert all("Rests on made-up figures" in page for page in pages)
    assert "Oak (28 beds)" in pages[-1]


def test_the_command_writes_the_brief_with_no_display(tmp_path):
    small_hospital().replace({"horizon.periods": 3}).save(tmp_path / "ward.toml")
    done = command(tmp_path / "ward.toml", "--report", tmp_path / "brief.pdf")
    assert (done.returncode, done.stderr) == (0, "")
    assert len(pdf_pages(tmp_path / "brief.pdf")) == 3


def test_the_command_never_writes_the_brief_over_its_scenario(tmp_path):
    small_hospital().save(path := tmp_path / "ward.toml")
    assert command(path, "--report", path).returncode == 2
    assert bedcore.load(path) == small_hospital()


def test_the_workbook_has_every_current_page_and_no_formula(window, user, tmp_path):
    edit(window, "name", NAME)
    show(window, window.map)
    show(window, window.compare).pins.pin_button.click()
    user.answers["file_to_save"] = tmp_path / "plan.xlsx"
    window.exports.workbook_action.trigger()
    settle(window)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert {"Periods", "Inputs", "Policy map", "Comparison", "Fixed beds", "Pinned"} <= set(book.sheetnames)
    assert (book["Summary"]["B2"].value, book["Summary"]["B2"].data_type) == (NAME, "s")
    window.show_page(window.plan)
    edit(window, "costs.shortage", "500")
    assert not {"Comparison", "Policy map"} & set(settle(window).exports.tables())


def test_every_table_goes_to_csv_in_a_folder_that_overwrites_nothing(window, user, tmp_path):
    user.answers["folder_to_fill"] = tmp_path
    for folder in ("ward-tables", "ward-tables-2"):
        window.exports.csv_menu.aboutToShow.emit()
        window.exports.csv_menu.actions()[0].trigger()
        records = settle(window).planner.solved.plan.records()
        rows = csv.DictReader((tmp_path / folder / "periods.csv").read_text().splitlines())
        assert [int(row["waiting"]) for row in rows] == [record["waiting"] for record in records]


def test_a_chart_is_saved_as_png_and_svg(window, user, tmp_path):
    png, svg = window.plan.charts["waiting"].menu.actions()[:2]
    for action, name in ((png, "chart.png"), (svg, "chart.svg")):
        user.answers["file_to_save"] = tmp_path / name
        action.trigger()
    image = QImage(str(tmp_path / "chart.png"))
    assert "#cc79a7" in {image.pixelColor(image.width() // 2, y).name() for y in range(image.height())}
    texts = set(ElementTree.parse(tmp_path / "chart.svg").getroot().itertext())
    assert {"Waiting list", "Waiting", "2 Nov"} <= texts
    assert any(text.startswith(small_hospital().name) for text in texts)


@pytest.mark.parametrize("kind", ["brief", "workbook"])
def test_an_export_that_cannot_be_written_says_so_in_the_bar(window, user, tmp_path, kind):
    user.answers["file_to_save"] = tmp_path / "missing" / "plan"
    getattr(window.exports, f"{kind}_action").trigger()
    assert "could not be saved" in settle(window).error.text()
    assert window.error.isVisible()


def test_no_label_or_tooltip_reads_a_name_as_markup(window):
    edit(window, "name", f"{NAME} & a name long enough for a tooltip")
    settle(window).compare.pins.pin_button.click()
    labels = [label for label in window.findChildren(QLabel) if len(label.text()) > 3]
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}
    model = window.compare.pins.table.model()
    assert model.headerData(2, Qt.Orientation.Horizontal).startswith(f"A: {NAME}")
    window.compare.pins.table.fill(model.columns, [{"item": NAME * 5}])
    assert "&lt;b&gt;x" in model.index(0, 0).data(Qt.ItemDataRole.ToolTipRole)

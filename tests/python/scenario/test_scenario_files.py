import re
import runpy
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bedcore.errors import ScenarioError
from bedcore.scenario import Scenario, example, example_names, load, starter_text

ROOT = Path(__file__).resolve().parents[3]

UNUSUAL = """# top
horizon.periods = 3 # dotted
beds = {total = 20, isolation = 2} # inline
ordinary_ward = { patients = 3, discharge_fraction = [
  0.3, 0.4] }
[costs.waiting] # header
  "linear" = 1_000.0
[arrivals]
epidemic.expected = [ # opening
  1, # first
  2, # second
  3, # third
] # closing
elective = { expected = 2 }

# about the ward
[isolation_ward]
patients=1
mean_stay_days = 8 # measured
[arrivals.emergency]
expected = 1 # no final line end"""


@pytest.mark.parametrize("name", example_names())
def test_an_example_saves_and_loads_unchanged(name, tmp_path):
    example(name).save(tmp_path / "copy.toml")
    assert (tmp_path / "copy.toml").read_text() == (ROOT / f"python/bedcore/examples/{name}.toml").read_text()
    assert load(tmp_path / "copy.toml") == example(name)


def test_an_unknown_example_suggests_one():
    with pytest.raises(ScenarioError, match="Did you mean thesis-medium"):
        example("thesis_medium")


def test_the_starter_is_valid_with_its_optional_keys_switched_on():
    scenario = Scenario.from_toml(re.sub(r"(?m)^# (\w+ = )", r"\1", starter_text()))
    assert scenario.limits.max_conversions == 24
    assert Scenario.from_toml(starter_text()).limits.max_conversions is None


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_a_file_reads_alike_however_it_was_saved(encoding, line_end, tmp_path):
    scenario = example("thesis-weak").replace({"name": "Hôpital – été"})
    text = scenario.to_toml().replace("total = 120", "total = 120.0").replace("\n", line_end)
    (tmp_path / "ward.toml").write_bytes(text.encode(encoding))
    assert load(tmp_path / "ward.toml") == scenario


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04\x14\x00\x00\x00\x08\x00\xff\xfe\xfd sheet", "not a text file"),
        ('format = 1\nname = "Больница"'.encode("cp1251"), "line 2 .* save the file as UTF-8"),
        (b"format = 1\n[horizon]\ndiscount = 0,9\n", "line 3 .* decimal point"),
        ('name = "é" # '.encode() + b"\xe9", "line 1 .* save the file as UTF-8"),
        (b"a = 1\na = 2\n", "given twice"),
        (b"a = " + b"[" * 5000, "nested too deeply"),
        (b"#" * 1_000_001, "too large"),
    ],
    ids=["empty", "workbook", "code page", "decimal comma", "mixed", "repeated", "deep", "large"],
)
def test_an_unreadable_file_is_refused_with_the_cause(content, cause, tmp_path):
    (tmp_path / "ward.toml").write_bytes(content)
    with pytest.raises(ScenarioError, match=f"ward.toml: .*{cause}"):
        load(tmp_path / "ward.toml")


def test_a_missing_file_is_an_input_error(tmp_path):
    with pytest.raises(ScenarioError, match="cannot be read"):
        load(tmp_path / "absent.toml")


def test_saving_changes_only_the_value_and_keeps_line_ends():
    text = starter_text().replace("\n", "\r\n")
    saved = Scenario.from_toml(text).replace({"costs.idle_bed": 800}).to_toml()
    assert saved == text.replace("idle_bed = 300", "idle_bed = 800")


def test_a_new_key_goes_above_the_next_tables_comment():
    saved = Scenario.from_toml(UNUSUAL).replace({"arrivals.epidemic.cv": 0.2}).to_toml()
    assert "# closing\nepidemic.cv = 0.2\n" in saved
    saved = Scenario.from_toml(starter_text()).replace({"horizon.discount": 0.5})
    assert "on beds.\ndiscount = 0.5\n# start" in saved.to_toml()


def test_a_removed_key_keeps_its_comment():
    saved = Scenario.from_toml(UNUSUAL).replace({"isolation_ward.discharge_fraction": 0.5}).to_toml()
    assert "# mean_stay_days = 8 # measured\ndischarge_fraction = 0.5\n" in saved


@pytest.mark.parametrize("expected", [[2, 3], [2, 3, 3]])
def test_comments_in_a_list_stay_with_their_values(expected):
    changes = {"horizon.periods": len(expected), "arrivals.epidemic.expected": expected}
    assert "2, # second\n  3, # third\n" in Scenario.from_toml(UNUSUAL).replace(changes).to_toml()


EDITS = [
    {"name": 'A "#1" \\ ward\nnorth'},
    {"beds.total": 900},
    {"beds.wards": [{"name": "Oak #1", "beds": 2}, {"name": "Elm, = east", "beds": 3}]},
    {"isolation_ward.overflow": True, "notes.doubts": ["One, or two " * 9, "x"]},
    {"goals.shortage_risk": 0.1},
    {"horizon.start": "2027-01-04"},
    {"horizon.peak_period": None},
    {"costs": None},
    {"limits": None},
    {"costs.waiting.linear": None},
    {"costs.waiting.quadratic": 1e-7},
    {"costs.subsidy.linear": 1e12},
    {"costs.shortage": 5},
    {"limits.max_referrals": 5},
    {"waiting_list.capacity": 5},
    {"ordinary_ward.mean_stay_days": 4},
    {"isolation_ward.discharge_fraction": [0.1, 0.2]},
    {"arrivals.elective.growth": 1, "arrivals.elective.last": 2},
    {"arrivals.epidemic.growth": 1, "arrivals.epidemic.last": 2},
    {"arrivals.epidemic.expected": 7},
    {"horizon.periods": 60, "arrivals.epidemic.expected": range(60)},
]


@settings(derandomize=True, deadline=None, database=None, max_examples=150)
@given(
    st.sampled_from([UNUSUAL, starter_text(), example("small-stationary").to_toml()]),
    st.lists(st.sampled_from(EDITS), min_size=1, max_size=5),
)
def test_any_edits_to_any_layout_read_back_with_every_comment(text, edits):
    scenario = Scenario.from_toml(text)
    for edit in edits:
        scenario = scenario.replace(edit)
    saved = scenario.to_toml()
    assert Scenario.from_toml(saved) == scenario
    assert [comment for comment in re.findall("#.*", text) if comment not in saved] == []


def test_the_reference_page_is_current_and_its_example_is_valid():
    tool = runpy.run_path(str(ROOT / "tools" / "make_scenario_reference.py"))
    page = tool["PAGE"].read_text(encoding="utf-8")
    assert page == tool["current_page"](), "run tools/make_scenario_reference.py"
    assert Scenario.from_toml(re.search(r"```toml\n(.*?)```", page, re.S)[1]).beds.total == 100

"""Containers, encodings and limits: whatever holds the table, it reads the same or is refused quickly."""

import bz2
import gzip
import lzma
import subprocess
import sys
import zipfile
from datetime import date, datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pyarrow as pa
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from pyarrow import ipc, parquet

from bedcore.data import DataError, preview, read_history
from bedcore.data.formats import arrow, delimited, limits, opening, workbooks

DAYS = [date(2026, 1, 5) + timedelta(n) for n in range(14)]
TEXT = "\n".join(["date,admissions", *(f"{day},{n}" for n, day in enumerate(DAYS))]).encode()


def check(path, **options):
    assert read_history(path, **options).admissions.tolist() == [21, 70]


def zipped(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("library", [gzip, bz2, lzma])
def test_a_compressed_file_is_read_within_the_limit(tmp_path, monkeypatch, library):
    path = tmp_path / "data"
    path.write_bytes(library.compress(TEXT + b"\n" * 1000))
    check(path)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1000)
    with pytest.raises(DataError, match="unpacks to over the limit"):
        read_history(path)
    path.write_bytes(library.compress(TEXT)[:-9])
    with pytest.raises(DataError, match="cut short"):
        read_history(path)


def test_an_archive_of_one_table_is_read(tmp_path):
    check(zipped(tmp_path / "one.zip", {"a/data.csv": TEXT, "__MACOSX/a/._data.csv": b"x"}))
    with pytest.raises(DataError, match="2 files"):
        read_history(zipped(tmp_path / "two.zip", {"a.csv": TEXT, "b.csv": TEXT}))


def write_arrow(opener):
    def write(table, path):
        with opener(path, table.schema) as writer:
            writer.write_table(table, 5)

    return write


@pytest.mark.parametrize(
    "write", [parquet.write_table, write_arrow(ipc.new_file), write_arrow(ipc.new_stream)]
)
@pytest.mark.parametrize("dates", [pa.date32(), pa.timestamp("ns"), pa.string()])
def test_parquet_and_arrow_are_read(tmp_path, write, dates):
    days = [datetime(day.year, day.month, day.day) for day in DAYS] if dates == pa.timestamp("ns") else DAYS
    columns = {
        "date": pa.array([*days, days[-1] + timedelta(1)]).cast(dates),
        "site": pa.array(["Oak"] * 15).dictionary_encode(),
        "admissions": pa.array([*range(14), None], pa.int16()),
        "spare": pa.nulls(15),
        "tags": [[1]] * 15,
    }
    write(pa.table(columns), str(tmp_path / "data"))
    check(tmp_path / "data", where={"site": "oak"})


CELLS = ["", " ", "a", " a", "é", "1", '"b,c"', '"d""e"', '"f\ng"', ' "h,i"', 'j"k', '"l"m', '"']


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.lists(st.lists(st.sampled_from(CELLS[:8] * 6 + CELLS), max_size=4), max_size=4),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([0, 1000]),
)
def test_large_files_are_split_as_small_ones_are(rows, line_end, cells_converted):
    text = line_end.join(
        [*map(",".join, rows[:1]), *["x,y,z"] * 5, *map(",".join, rows[1:]), "x,y,z"]
    ).encode()

    def cells(large_bytes):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(delimited, "LARGE_BYTES", large_bytes)
            patch.setattr(arrow, "_MOST_CELLS_CONVERTED", cells_converted)
            try:
                sheet = delimited.text_sheet(text, ",")
            except DataError as error:
                return str(error)
        return sheet.head, [sheet.row(row) for row in range(len(sheet.columns[0]))]

    assert cells(0) == cells(10**6)


@pytest.mark.parametrize("place", ["U1048576", "XFD40000", "A1000000"])
def test_a_stray_cell_far_from_the_table_is_left_out(tmp_path, place):
    book = openpyxl.Workbook()
    for row in [("date", "admissions"), *zip(DAYS, range(14), strict=True)]:
        book.active.append(row)
    book.active[place] = "x"
    book.save(tmp_path / "far.xlsx")
    check(tmp_path / "far.xlsx")
    assert place in read_history(tmp_path / "far.xlsx").notes[0]


def test_an_old_workbook_with_a_far_cell_is_refused_before_it_is_read(tmp_path, monkeypatch):
    book = xlwt.Workbook()
    sheet = book.add_sheet("In")
    sheet.write(0, 0, "date")
    sheet.write(65535, 255, "x")
    book.save(tmp_path / "far.xls")
    monkeypatch.setattr(workbooks, "CalamineWorkbook", SimpleNamespace(from_filelike=None))
    with pytest.raises(DataError, match="stray cells"):
        read_history(tmp_path / "far.xls")


def ods(path, last_rows):
    def cell(text):
        return f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'

    rows = [
        f"<table:table-row>{''.join(map(cell, line.split(',')))}</table:table-row>"
        for line in TEXT.decode().split()
    ]
    table = f'<table:table table:name="In">{"".join(rows)}{last_rows.format(cell=cell("x"))}</table:table>'
    parts = {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "META-INF/manifest.xml": "<m/>"}
    return zipped(path, parts | {"content.xml": f"<office:spreadsheet>{table}</office:spreadsheet>"})


def test_an_ods_file_cannot_repeat_its_way_past_the_memory(tmp_path):
    many = '<table:table-row table:number-rows-repeated="1000000">'
    wide = '<table:table-cell table:number-columns-repeated="{}"/>'
    end = "</table:table-row>"
    check(
        ods(
            tmp_path / "far.ods",
            f"{many}{wide.format(2)}{end}<table:table-row>{wide.format(9000)}{{cell}}{end}",
        )
    )
    with pytest.raises(DataError, match="over the limit"):
        read_history(ods(tmp_path / "full.ods", f"{many}{wide.format(90)}{{cell}}{end}"))


def test_a_file_held_by_excel_on_windows_says_so(saved, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    path = saved("date,n")
    with monkeypatch.context() as patch, pytest.raises(DataError, match=r"open in Excel.*close it"):
        patch.setattr(opening.sys, "platform", "win32")
        patch.setattr(Path, "open", refuse)
        read_history(path)


NAMES = {
    "cp1250": ["Plzeň", "Třebíč", "Děčín", "Ústí nad Labem", "Łódź", "Wrocław", "Győr", "Košice", "Čakovec"],
    "cp1254": ["Şişli", "Kadıköy", "İzmir", "Ağrı", "Eskişehir", "Muğla", "Aydın"],  # noqa: RUF001
    "cp1251": ["Москва", "Тверь", "Уфа", "Київ", "Пловдив", "больница №1"],
    "koi8_r": ["Москва", "Казань"],
    "cp866": ["Москва", "Новосибирск"],
    "cp1253": ["Αθήνα", "Θεσσαλονίκη"],
    "cp1255": ["ירושלים", "תל אביב"],
    "cp1256": ["مستشفى القاهرة"],
    "cp1257": ["Panevėžys"],
    "mac_roman": ["Hôpital Nord", "Zürich", "Köln", "Córdoba", "Orléans", "Málaga", "São Paulo"],
    "cp1252": [
        "Zürich",
        "Köln",
        "Århus",
        "Tromsø",
        "Besançon",
        "São Paulo",
        "Forlì",
        "Logroño",
        "Liège",
        "Île-de-France",
        "St Mary’s",
        "Gießen",
        "Næstved",
        "Västerås",
        "León",
    ],
    "cp850": ["Düsseldorf", "Orléans"],
    "big5hkscs": ["瑪麗醫院", "深水埗", "鰂魚涌診所"],
    "gb18030": ["北京协和医院", "上海"],
    "cp932": ["東京", "大阪市立病院"],
    "cp949": ["서울", "부산대학교병원"],
    "cp874": ["โรงพยาบาลศิริราช"],
}


def one_site(saved, name, encoding):
    return saved("date;site;n", *(f"{day};{name};{n}" for n, day in enumerate(DAYS)), encoding=encoding)


@pytest.mark.parametrize("encoding", NAMES)
def test_one_name_is_enough_to_find_its_encoding(saved, monkeypatch, encoding):
    monkeypatch.setenv("LC_ALL", "C")
    assert [preview(one_site(saved, name, encoding)).rows[0][1] for name in NAMES[encoding]] == NAMES[
        encoding
    ]


@pytest.mark.parametrize("damaged", [b"C\xf3rdoba", "Córdoba".encode() + b"\0\0"])
def test_a_stray_byte_does_not_make_another_site(saved, damaged):
    path = one_site(saved, "Córdoba", "utf-8")
    path.write_bytes(path.read_bytes().replace("Córdoba".encode(), damaged, 1))
    check(path, where={"site": "Córdoba"})


def test_the_users_locale_settles_a_name_that_reads_two_ways(saved, monkeypatch):
    path = one_site(saved, "Brăila", "cp1250")
    monkeypatch.setenv("LC_ALL", "pt_BR.UTF-8")
    assert preview(path).encodings[0] == ("cp1252", "Brãila")
    assert ("cp1250", "Brăila") in preview(path).encodings
    assert "encoding='cp1250' gives 'Brăila'" in read_history(path).notes[0]
    monkeypatch.setenv("LC_ALL", "ro_RO.UTF-8")
    check(path, where={"site": "Brăila"})


def test_libraries_are_loaded_only_when_a_file_needs_them():
    program = (
        "import sys, bedcore.cli.options.reading, bedcore.data as data\n"
        "assert 'numpy' not in sys.modules\n"
        "data.read_history(data.sample_history_path())\n"
        "assert not {'pyarrow', 'python_calamine'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)

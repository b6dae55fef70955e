"""The sheets of an xlsx, xls or ods workbook."""

import io
from datetime import date

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from bedcore.data.formats.limits import MAX_SHEET_CELLS, check_size
from bedcore.data.formats.sheets import Sheet, sheet_of_rows
from bedcore.data.formats.stray_cells import without_stray_cells


def workbook_sheets(content: bytes, notes: list[str]) -> list[Sheet]:
    sheets = []
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(without_stray_cells(content, notes)))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.visible == SheetVisibleEnum.VeryHidden:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.end is None:
            continue
        check_size(sheet.end[0] + 1, sheet.end[1] + 1, MAX_SHEET_CELLS)
        rows = sheet.to_python(skip_empty_area=False)
        # A label merged downwards holds for each row beside it.
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            for row in rows[top + 1 : bottom + 1]:
                if left < len(row) and isinstance(rows[top][left], str | date):
                    row[left] = rows[top][left]
        sheets.append(sheet_of_rows(about.name, rows))
    return sheets

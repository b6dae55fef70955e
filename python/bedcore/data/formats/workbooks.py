"""The sheets of an xlsx, xls or ods workbook."""

import io
from datetime import date

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from bedcore.data.formats.formulas import work_out_sums
from bedcore.data.formats.limits import MAX_SHEET_CELLS, check_size
from bedcore.data.formats.sheets import Sheet, sheet_of_rows
from bedcore.data.formats.workbook_repairs import repaired


def workbook_sheets(content: bytes, notes: list[str]) -> list[Sheet]:
    sheets = []
    mended = repaired(content, notes)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(mended))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.visible == SheetVisibleEnum.VeryHidden:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.end is None:
            continue
        check_size(sheet.end[0] + 1, sheet.end[1] + 1, MAX_SHEET_CELLS)
        rows = sheet.to_python(skip_empty_area=False)
        if mended is not content:
            work_out_sums(rows)
        # A label merged downwards holds for each row beside it.
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            for row in rows[top + 1 : bottom + 1]:
                if left < len(row) and isinstance(rows[top][left], str | date):
                    row[left] = rows[top][left]
        sheets.append(sheet_of_rows(about.name, rows))
    return sheets

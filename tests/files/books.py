"""Builds a workbook of each format from `{title: rows}`. A sheet named Hidden is hidden."""

import datetime
import io
import zipfile
from typing import NamedTuple

import openpyxl
import xlwt
from odf import opendocument, style, table, text


class Padded(NamedTuple):
    """A number that its format shows with leading zeros."""

    value: int
    digits: int


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "Hidden" else "visible"
        for row, column, value in _cells(rows):
            cell = sheet.cell(row + 1, column + 1, getattr(value, "value", value))
            if isinstance(value, Padded):
                cell.number_format = "0" * value.digits
    return book


def packed(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def xls(sheets):
    book = xlwt.Workbook()
    formats = {datetime.datetime: "dd/mm/yy", datetime.time: "hh:mm", datetime.timedelta: "[h]:mm"}
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        sheet.visibility = int(title == "Hidden")
        for row, column, value in _cells(rows):
            shown = formats.get(type(value), "General")
            if isinstance(value, Padded):
                value, shown = value.value, "0" * value.digits
            elif isinstance(value, datetime.timedelta):
                value /= datetime.timedelta(days=1)
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=shown))
    return packed(book)


def ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    book.automaticstyles.addElement(hidden := style.Style(name="hidden", family="table"))
    hidden.addElement(style.TableProperties(display="false"))
    for title, rows in sheets.items():
        sheet = table.Table(name=title, **({"stylename": hidden} if title == "Hidden" else {}))
        book.spreadsheet.addElement(sheet)
        for cells in rows:
            sheet.addElement(row := table.TableRow())
            for value in cells:
                row.addElement(_ods_cell(value))
    return packed(book)


BOOKS = {"xlsx": lambda sheets: packed(workbook(**sheets)), "xls": xls, "ods": ods}


def zipped(parts):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def edited(data, part, old, new):
    """Return a zipped workbook with `old` replaced in one part. `new=None` removes the part."""
    source = zipfile.ZipFile(io.BytesIO(data))
    parts = {name: source.read(name) for name in source.namelist()}
    content = parts.pop(part)
    assert old in content
    return zipped(parts if new is None else parts | {part: content.replace(old, new)})


def _cells(rows):
    for row, cells in enumerate(rows):
        yield from ((row, column, value) for column, value in enumerate(cells))


def _ods_cell(value):
    shown = "as the locale shows it"
    match value:
        case str():
            attributes, shown = {"valuetype": "string"}, value
        case Padded(number, digits):
            attributes, shown = {"valuetype": "float", "value": number}, str(number).zfill(digits)
        case bool():
            attributes = {"valuetype": "boolean", "booleanvalue": str(value).lower()}
        case datetime.datetime():
            attributes = {"valuetype": "date", "datevalue": value.isoformat()}
        case datetime.time():
            attributes = {"valuetype": "time", "timevalue": f"{value:PT%HH%MM%SS}"}
        case datetime.timedelta():
            hours = value // datetime.timedelta(hours=1)
            attributes = {"valuetype": "time", "timevalue": f"PT{hours}H00M00S"}
        case _:
            attributes = {"valuetype": "float", "value": value}
    cell = table.TableCell(**attributes)
    for line in shown.split("\n"):
        cell.addElement(text.P(text=line))
    return cell

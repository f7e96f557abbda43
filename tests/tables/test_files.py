"""Files as offices save them."""

import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from harness import INPUTS

from fishlib import InputError, limits
from fishlib.declarations import load_chapter
from fishlib.tables import delimited, read_table

SCHEMA = load_chapter("depletion").tables["series"]
CLEAN = (INPUTS / "clean.csv").read_text()
EXPECTED = read_table(str(INPUTS / "clean.csv"), SCHEMA).frame.reset_index(drop=True)


def read(folder, content, **keys):
    (folder / "t.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_table({"file": "t.csv", **keys}, SCHEMA, folder)


def workbook(folder, **sheets):
    with pd.ExcelWriter(folder / "t.xlsx") as book:
        for name, frame in sheets.items():
            frame.to_excel(book, sheet_name=name, index=False, startrow=2, startcol=1)
    return {"file": str(folder / "t.xlsx")}


@pytest.fixture(params=["small", "large"])
def either_reader(request, monkeypatch):
    """Large files are split by pandas, which must give what the careful reader gives."""
    monkeypatch.setattr(delimited, "LARGE", 0 if request.param == "large" else 10**9)


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.replace("effort", "esforço").encode(e)
            for e in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")
        ),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ", "),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        "Catch and effort, June 2021\n\n"
        + CLEAN
        + "Total,9896.25,695.5\n\nSource: the office, 2021\n",
        CLEAN + ",9896.25,695.5\n",
        CLEAN.replace("period,catch,effort", " DATUM ,Vangst_kg,Inspanning (uur)"),
        CLEAN.replace("effort\n", "effort\n-,kg,h\n"),
        CLEAN.replace("2021-06-13", "period,catch,effort\n2021-06-13"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("period", "year,month,day").replace("-", ","),
    ],
)
def test_another_way_of_saving_gives_the_same_table(tmp_path, content):
    frame = read(tmp_path, content).frame.reset_index(drop=True)
    pd.testing.assert_frame_equal(frame, EXPECTED, check_dtype=False)


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("1210.0", "1210,0"), "row 5: more cells than the header"),
        (CLEAN.replace("1840.5", "1840,5"), "row 2: more cells than the header"),
        (CLEAN.replace("1210.0", '"1210.0'), "row 5: a quotation mark"),
        (CLEAN.replace("702.25", "inf"), "row 9, column 'catch'"),
        (CLEAN.replace("702.25,78.0", ","), "row 9, column 'catch'"),
        ("catch,effort\n980,3\n1.250,4\n700,5\n", "row 3, column 'catch': '1.250' could be"),
        (CLEAN.replace("catch", "catch per hour"), "no column for catch"),
        (CLEAN.replace("catch", "Catch (kg/h)"), "no column for catch"),
        (CLEAN.replace("catch", "bycatch"), "no column for catch"),
        (CLEAN.replace("effort", "effort,улов на усилие").encode("cp1251"), "encoding"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", "is not text|no column|no rows"),
        (b"PK\x03\x04 broken", "cannot be opened as a workbook"),
        ("", "is empty"),
    ],
)
def test_a_fault_is_named(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


def test_all_faults_of_a_table_are_listed_at_once(tmp_path):
    with pytest.raises(InputError) as caught:
        read(tmp_path, CLEAN.replace("1210.0", "x").replace("85.5", "-1").replace("06-10", "13-40"))
    assert len(caught.value.problems) == 3


def test_a_number_spelt_late_in_a_large_file_is_not_misread(tmp_path, monkeypatch):
    monkeypatch.setattr(delimited, "LARGE", 0)
    with pytest.raises(InputError, match=r"row 3002.*could be"):
        read(tmp_path, "catch,effort\n" + "980,1.5\n" * 3000 + "1.250,2.5\n")


def test_the_sheet_that_fits_is_read_and_two_that_fit_are_a_question(tmp_path):
    notes = pd.DataFrame({"Read me": ["Made up"]})
    table = read_table(workbook(tmp_path, notes=notes, june=EXPECTED), SCHEMA)
    assert (table.place, table.frame.index[0]) == ("t.xlsx, sheet 'june'", 4)
    both = workbook(tmp_path, june=EXPECTED, July=EXPECTED.assign(catch=1.25))
    with pytest.raises(InputError, match="'june' and 'July'"):
        read_table(both, SCHEMA)
    assert set(read_table(both | {"sheet": "july"}, SCHEMA).frame.catch) == {1.25}


def ods(path, rows):
    names = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="a">{rows}'
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return str(path)


def test_an_ods_file_is_read_unless_its_repeats_are_huge(tmp_path):
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    header = f"<table:table-row>{text.format('catch')}{text.format('effort')}</table:table-row>"
    row = (
        '<table:table-row table:number-rows-repeated="{}"><table:table-cell office:value-type="float" '
        'office:value="5" table:number-columns-repeated="{}"/></table:table-row>'
    )
    assert read_table(ods(tmp_path / "a.ods", header + row.format(3, 2)), SCHEMA).frame.shape == (
        3,
        2,
    )
    with pytest.raises(InputError, match="limit"):
        read_table(ods(tmp_path / "b.ods", header + row.format(10**6, 10**4)), SCHEMA)


def test_a_small_workbook_that_spreads_or_unpacks_hugely_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "catch", 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(InputError, match="stray value"):
        read_table(str(tmp_path / "far.xlsx"), SCHEMA)
    with (
        zipfile.ZipFile(
            tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as archive,
        archive.open("xl/sharedStrings.xml", "w") as member,
    ):
        for _ in range(limits.WORKBOOK_BYTES // 10**6 + 1):
            member.write(bytes(10**6))
    with pytest.raises(InputError, match="unpacks to"):
        read_table(str(tmp_path / "big.xlsx"), SCHEMA)


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize("limit", ["TABLE_BYTES", "TABLE_ROWS", "TABLE_COLUMNS"])
def test_the_stated_limits_hold(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match="limit"):
        read(tmp_path, CLEAN)


def test_missing_is_not_zero(tmp_path):
    assert np.isnan(read(tmp_path, CLEAN.replace("84.0", "s/d")).frame.effort[5])

"""Lists of students, as offices save them."""

import openpyxl
import pytest

from fishlib.course import read_names
from fishlib.course.names import enrol
from fishlib.errors import InputError

BOTH = ["João Silva", "Ana Li"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("João Silva\nAna Li", "utf-8"),
        ("\r\n João  Silva \r\n\r\nAna Li\r\n", "cp1252"),
        ("Nome completo\rJoão Silva\rAna Li\r", "utf-8-sig"),
        ("1. João Silva\n2) Ana Li\n", "utf-8"),
        ("João, Silva\nAna Li\n", "utf-8"),
        ("1\tJoão Silva\tjs@example.org\n2\tAna Li\t\n", "utf-16"),
        (
            "sep=;\nCurso 2031;;\nNº;Nombre;Apellidos;País\n1;João;Silva;BR\n2;Ana;Li;GY\n;;;",
            "cp1252",
        ),
        ("Student,First name,Last name\n17,João,Silva\n18,Ana,Li\n", "utf-8"),
        ('Country,Étudiant\nBR,"João Silva"\nGY,Ana Li\n', "utf-8"),
    ],
)
def test_a_text_list_is_read(tmp_path, text, encoding):
    (tmp_path / "list.csv").write_bytes(text.encode(encoding))
    assert read_names(tmp_path / "list.csv") == BOTH


def test_a_workbook_is_read_from_the_sheet_with_names(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Room 4"])
    sheet = book.create_sheet("Class")
    for row in (["Course list"], [], ["No", "Naam", "E-mail"], [1, BOTH[0], "a"], [2, BOTH[1]]):
        sheet.append(row)
    book.save(tmp_path / "list.xlsx")
    assert read_names(tmp_path / "list.xlsx") == BOTH


@pytest.mark.parametrize(
    "content", [b"", b"Name\n", b"Ana, Bo, Cy", b"12\n13\n", bytes(range(256))]
)
def test_what_is_no_list_is_refused(tmp_path, content):
    (tmp_path / "list.txt").write_bytes(content)
    with pytest.raises(InputError, match=r"list\.txt"):
        read_names(tmp_path / "list.txt")


def test_every_name_gets_a_safe_folder():
    names = ["João D'Arc", "../up", "CON", "李 明", "x" * 300]
    folders = ["joao-d-arc", "up", "con-student", "李-明", "x" * 50]
    assert [student.folder for student in enrol(names)] == folders
    assert [student.folder for student in enrol(2)] == ["student-01", "student-02"]


@pytest.mark.parametrize(
    ("students", "message"),
    [(0, "from 1 to"), (10**9, "from 1 to"), ([], "from 1 to"), (["?"], "no letter"),
     (["José", "jose"], "Add an initial")],
)  # fmt: skip
def test_a_class_that_cannot_be_taught_is_refused(students, message):
    with pytest.raises(InputError, match=message):
        enrol(students)

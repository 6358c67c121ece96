"""However a table is saved as text, it gives the clean file's points or names what is wrong."""

import io
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fssi_core import TableError, invert_points, read_table

X, Y = [-1.5, 0.0, 2.25, 4.0], [0.5, 12.0, 980.75, 1234.5]
CLEAN = "t (°C),R\n-1.5,0.5\n0,12\n2.25,980.75\n4,1234.5\n"
BODY = CLEAN.partition("\n")[2]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")

SAME = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", " "),
    "aligned": CLEAN.replace(",", "    ").replace("\n", " \n  "),
    "aligned with tabs": CLEAN.replace(",", "\t").replace("0\t12", "0\t\t12"),
    "tabs and spaces": BODY.replace(",", " ", 2).replace(",", "\t"),
    "no-break spaces": BODY.replace(",", "\u00a0 "),
    "comma and space": CLEAN.replace(",", ", "),
    "comma and tab": CLEAN.replace(",", ",\t"),
    "spaced semicolons": EUROPEAN.replace(";", " ; "),
    "decimal commas": EUROPEAN,
    "decimal commas, no header": EUROPEAN.partition("\n")[2],
    "decimal commas and tabs": EUROPEAN.replace(";", "\t"),
    "decimal commas and spaces": EUROPEAN.replace(";", " "),
    "quoted decimal commas": '"' + EUROPEAN.replace(";", '","').replace("\n", '"\n"')[:-1],
    "thousands points": EUROPEAN.replace("1234", "1.234"),
    "thousands spaces": EUROPEAN.replace("1234", "1\u202f234"),
    "thousands spaces and tabs": "Run 1 of 2\n" + BODY.replace(",", "\t").replace("1234", "1 234"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"'),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no header": BODY,
    "no last line end": CLEAN.strip(),
    "title": "Calibration of 3 May 2024, probe 7\n\n" + CLEAN,
    "title, no header": "Calibration 2024\n" + BODY,
    "title starting with a year": "2024 calibration\n" + BODY,
    "title over spaces": "Run 3 of the calibration\n" + BODY.replace(",", " "),
    "details": "Probe,7\nRange,0,100\nDate,2024-05-03\n\n" + CLEAN,
    "units": CLEAN.replace("R\n", "R\n-,kΩ\n"),
    "header on two lines": CLEAN.replace("t (°C)", '"t\n(°C)"'),
    "comments": "# one\n% two\n" + CLEAN.replace("0,12\n", "// 1,2\n0,12  # checked\n"),
    "empty rows": CLEAN.replace("\n", "\n\n , \n"),
    "empty columns": "," + CLEAN.replace("\n", ",\n,"),
    "footer": CLEAN + "End of the data\n",
    "typeset minus": CLEAN.replace("-", "−"),
    "dash": CLEAN.replace("-", "–"),
    "exponents": CLEAN.replace("980.75", "9.8075D+02").replace("0.5", "5×10⁻¹"),
    "full width": CLEAN.replace("2.25", "２．２５"),
    "falling rows": "\n".join(BODY.split()[::-1]),
    "sep line": "sep=;\n" + EUROPEAN,
    "Markdown": "```\n|x|y|\n|---|---|\n|"
    + BODY.replace(",", " | ").replace("\n", "|\n|")
    + "\n```",
    "row numbers": ",t,R\n" + "".join(f"{k},{row}\n" for k, row in enumerate(BODY.split())),
    "labels": "".join(f"probe A,{row},ok\n" for row in BODY.split()),
    "named columns": "Y [m],X (s)\n" + "".join(f"{y},{x}\n" for x, y in zip(X, Y, strict=True)),
}


def points(table):
    return table.x.tolist(), table.y.tolist()


@pytest.mark.parametrize("name", SAME)
def test_same_points_as_the_clean_file(name):
    assert points(read_table(SAME[name].encode())) == (X, Y)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1251"]
)
def test_encodings(encoding):
    table = read_table(CLEAN.replace("-", "–").encode(encoding))
    assert points(table) == (X, Y)
    assert table.names == ("t (°C)", "R")


def test_a_code_page_is_noted_and_can_be_named():
    data = ("время,путь\n" + BODY).encode("cp1251")
    assert "Windows-1252" in read_table(data).notes[0]
    assert read_table(data, encoding="cp1251").names == ("время", "путь")


def test_a_path_or_bytes(tmp_path):
    path = tmp_path / "my table é.CSV"
    path.write_text(CLEAN, encoding="utf-8")
    for source in (path, str(path), memoryview(path.read_bytes())):
        assert points(read_table(source)) == (X, Y)


def test_numpy_savetxt_keeps_its_header():
    file = io.BytesIO()
    np.savetxt(file, np.column_stack([Y, X]), header="y x")
    assert points(read_table(file.getvalue())) == (X, Y)


def test_every_line_and_column_left_out_is_noted():
    table = read_table(b"My title\n\nx,y,z\n3,9,0\n# 2,4,0\n1,1,0\nThe end\n")
    assert table.lines.tolist() == [6, 4]
    assert table.notes == (
        "Skipped above the table: line 1.",
        "Skipped below the table: line 7.",
        "Skipped as a comment: line 5.",
        "x is “x” and y is “y”. Not used: “z”.",
    )
    assert "line 7" in repr(pickle.loads(pickle.dumps(table)))


def test_choosing_columns_and_slopes():
    data = b"time (s),height,slope,other\n1,1,2,7\n2,4,4,8\n3,9,6,9\n"
    assert read_table(data).dydx.tolist() == [2, 4, 6]
    assert read_table(data, x="Time", y=1).dydx.tolist() == [2, 4, 6]
    assert read_table(data, dydx=False).dydx is None
    swapped = read_table(data, x="height", y="time")
    assert points(swapped) == ([1, 4, 9], [1, 2, 3])
    assert swapped.dydx is None  # the file's slopes are those of the other direction
    assert "do not fit" in read_table(data, y="other", dydx="slope").notes[-1]
    assert points(read_table(b"x,slope\n1,2\n2,4\n")) == ([1, 2], [2, 4])


def test_a_slope_that_is_zero_but_for_rounding_has_no_wrong_sign():
    x, file = np.linspace(np.pi / 2, np.pi, 9), io.BytesIO()
    np.savetxt(file, np.column_stack([x, np.sin(x), np.cos(x)]), header="x y slope")
    table = read_table(file.getvalue())
    assert table.dydx[0] > 0 > table.dydx[1]
    assert invert_points(table.x, table.y, table.dydx)(0.5) == pytest.approx(5 * np.pi / 6, 1e-4)


def test_an_empty_name_does_not_choose_a_column_beyond_the_last():
    with pytest.raises(TableError, match="no column “”"):
        read_table(b"a,b,\n1,2,\n3,4,\n", x="")


REFUSED = [
    ("x,y\n1,2\n2,abc\n3,4\n4,\n", "Line 3: “abc” under “y” is not a number.*line 5"),
    ("1O,2\n2,3\n3,4\n", "Line 1: “1O”"),
    ("1O,2O\n2,3\n3,4\n", "Line 1: “1O”"),
    ("x,y\nn/a,n/a\n2,3\n3,4\n", "Line 2: “n/a”"),
    ("x,y\n#N/A,2\n2,3\n3,4\n", "Line 2: “#N/A”"),
    ("x,y\n1;2\n2,3\n3,4\n", "Line 2: “1;2”"),
    ("x,y\n1,2\n2,3\n4\n", "Line 4: the cell under “y” is empty"),
    ("x,y\n1,2\n2,3\nTotal,5\n", "Line 4: “Total”"),
    ("x,y\n1,2\n2,3\nfour,five\n", "Line 4: “four”"),
    ("x,y\n1,2\n2,3\n\nx,y\n4,5\n", "Line 5: “x”"),
    ("x,y\n1,2\n2,nan\n", "Line 3: “nan”"),
    ("x,y\n1,2\n2,1e999\n", "Line 3.*not a finite"),
    ("x,y\n1,2\n2,10²\n", "Line 3: “10²”"),
    ("x,y\n1,2\n2,1_000\n", "Line 3: “1_000”"),
    ("x,y\n(1),(2)\n2,3\n3,4\n", "Line 2.*minus sign first"),
    ("x;y\n1 V;2\n2;3\n", "Line 2.*unit belongs in the header"),
    ("x;y\n1;2\n02.05.2024;3\n", "Line 3.*date"),
    ('x,y,z\n1,2,"\n2,3,"\n3,4,a\n', "Line 3 looks like a row"),
    ('x,y\n1,"2\n2,3\n3,4\n', "Line 2"),
    ("x,y\n1,2\n2,3,5\n3,4\n", "Line 3 has 3 cells, but the header has 2"),
    ("x,y\n0,5,1,5\n1,5,2,5\n", "Line 2 has 4 cells.*decimals"),
    ("0,5,1,5\n1,2,5\n2,5,3,5\n3,5,4,5\n", "Line 2 has 3 cells"),
    ("1 2 3\n2 4\n3 5 6\n", "Line 2 has 2 cells"),
    ("x y\n1 2\n2 30 mV\n3 40\n", "Line 3 has 3 cells"),
    ("x y\nnot measured 2\n2 3\n3 4\n", "Line 2"),
    ("x,y,who,what\nlost,2,Ann,ok\n2,3,Bo,ok\n3,4,Cy,ok\n", "Line 2: “lost”"),
    ("Run 1 of 2\nm, s\n12.985, 12 V\n15.519, 1230\n", "Line 3: “12 V”"),
    ("1 30 mV\n2 40\n", "Line 1 has 3 cells"),
    ("x y\n1 100 000\n2 200 500\n", "Line 2 has 3 cells"),
    ("x,y\n1,2\n2,3\n2,4\n", "Line 4: x = 2 repeats line 3"),
    ("x,y\n1,2\n\n2,2\n3,4\n", "Line 4: y = 2 repeats line 2"),
    ("x,y\n1,5\n2,4\n3,6\n4,7\n", "Line 3: y falls to 4 from 5 on line 2"),
    ("x,y\n1,2\n3,3\n2,4\n4,5\n", "Line 4: x falls"),
    ("x,y,dydx\n1,2,1\n2,3,-1\n", "Line 3: the slope is -1, but y rises"),
    ("x,1,2,3\ny,4,5,6\n", "across the page"),
    ("1 2 3 4 5\n2 4 6 8 10\n", "across the page"),
    ("x,y\n1,2\n", "one row"),
    ("1\n2\n3\n", "only one column"),
    ("x,y\n", "no rows of numbers"),
    ("", "empty"),
    ("%PDF-1.4", "a PDF"),
    ("<html><table>", "HTML"),
    ("\x01\x02\x03\x04", "not a text file"),
]


@pytest.mark.parametrize(("text", "message"), REFUSED)
def test_refusals_name_the_line_and_the_cause(text, message):
    with pytest.raises(TableError, match=message):
        read_table(text.encode())


@pytest.mark.parametrize(
    ("text", "option", "y"),
    [
        ("1;1,250\n2;2,500\n", {"decimal": ","}, [1.25, 2.5]),
        ("1;1,250\n2;2,500\n", {"decimal": "."}, [1250, 2500]),
        ("1;500\n2;1.000\n", {"decimal": ","}, [500, 1000]),
        ("0,5,1,5\n1,6,2,5\n", {"x": 0}, [5, 6]),
        ("slope,b,a\n1,1,5\n1,2,6\n", {"x": "a"}, [1, 2]),
        ("Probe,7\n1,8\n2,9\n", {"first_line": 2}, [8, 9]),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(text, option, y):
    with pytest.raises(TableError, match=f"{next(iter(option))}="):
        read_table(text.encode())
    assert read_table(text.encode(), **option).y.tolist() == y


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"x": "speed"}, "no column “speed”, only “t"),
        ({"y": 2}, "no column “2”"),
        ({"x": 0, "y": 0}, "different columns"),
        ({"decimal": ";"}, "not a decimal mark"),
        ({"decimal": ","}, "Line 2.*decimal comma"),
        ({"separator": "ab"}, "not a separator"),
        ({"encoding": "klingon"}, "not an encoding"),
        ({"encoding": 1252}, "not an encoding"),
        ({"encoding": "ascii"}, "not valid ascii"),
        ({"first_line": 0}, "whole number"),
        ({"first_line": 99}, "from line 99"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(TableError, match=message):
        read_table(CLEAN.encode(), **options)


def test_bad_sources(tmp_path):
    for source, message in [(tmp_path / "no.csv", "Cannot open"), (CLEAN, "encode"), (3, "path")]:
        with pytest.raises(TableError, match=message):
            read_table(source)


def test_size_limits():
    with pytest.raises(TableError, match="Line 1 is longer"):
        read_table(b"1" * 1_000_000)
    with pytest.raises(TableError, match="limit of 5 MB"):
        read_table(b"1,2\n" * 1_250_001)
    with pytest.raises(TableError, match="100,000 rows"):
        read_table(b"1,2\n" * 110_000)


STEPS = st.lists(st.floats(1e-3, 1e6), min_size=4, max_size=8)


@given(STEPS, st.sampled_from([",", ";", "\t", " "]), st.booleans(), st.booleans())
def test_numbers_survive_to_the_last_digit(steps, separator, comma, header):
    x = np.cumsum(steps) - 0.1
    y = -x / 3
    text = "".join(f"{a:.17e}{separator}{b!r}\n" for a, b in zip(x, y.tolist(), strict=True))
    if comma and separator != ",":
        text = text.replace(".", ",")
    table = read_table((f"a{separator}b\n" * header + text).encode())
    assert points(table) == (x.tolist(), y.tolist())


@given(st.text('0123456789,;.\t \n"#-ex', max_size=60))
def test_any_text_gives_a_sound_table_or_a_table_error(text):
    try:
        table = read_table(text.encode())
    except TableError as error:
        assert str(error).endswith(".")
    else:
        assert np.all(np.diff(table.x) > 0) and np.isfinite(table.y).all()


@pytest.mark.parametrize("separator", [" ", "\t", ","])
def test_rs_unnamed_column_of_row_numbers_does_not_shift_the_names(separator):
    text = '"T" "R"\n"1" 10 5.5\n"2" 20 7.5\n"3" 30 9\n'.replace(" ", separator)
    table = read_table(text.encode())
    assert (table.x.tolist(), table.y.tolist()) == ([10, 20, 30], [5.5, 7.5, 9])


def test_an_uncertainty_is_not_taken_for_a_column():
    with pytest.raises(TableError, match="Line 2: “25 ± 1”"):
        read_table("T,R\n10,25 ± 1\n20,40 ± 2\n30,90 ± 3\n".encode())


def test_x_after_y_gets_a_note():
    table = read_table(b"Time (s),x (m)\n0,0\n1,4.9\n2,19.6\n")
    assert table.notes == ("x is “x (m)” and y is “Time (s)”.",)


@pytest.mark.parametrize(
    ("text", "y"),
    [
        ("x y\n10 1 000\n20 2 500\n", [1000, 2500]),
        ("cm litres\n10 900\n20 1 500\n", [900, 1500]),
        ("h (cm)  V (l)\n10  1 200,5\n20  2 000 500,5\n", [1200.5, 2000500.5]),
    ],
)
def test_the_header_shows_that_a_space_marks_thousands(text, y):
    table = read_table(text.encode())
    assert points(table) == ([10, 20], y) and "thousands" in table.notes[0]


def test_three_columns_under_a_title_are_not_thousands():
    assert points(read_table(b"Tank readings\n10 1 200\n20 2 500\n")) == ([10, 20], [1, 2])
    with pytest.raises(TableError, match="Line 1 has 2 cells, but other lines have 3"):
        read_table(b"10 400\n20 900\n30 1 500\n40 2 200\n")


@pytest.mark.parametrize(
    "text", ["    T    R\n0  10  500\n1  20  400\n", "   Temp  Res\n3    10  500\n7    20  400\n"]
)
def test_a_printed_data_frame(text):
    table = read_table(text.encode())
    assert points(table) == ([10, 20], [500, 400]) and list(table.names) == text.split()[:2]

"""Tables as instruments and agencies lay them out. All the numbers are made up."""

import io

import openpyxl
import pytest

from fssi_core import TableError, read_table

X, Y = [10, 20, 30], [1.5, 4, 9]


def read(text, **options):
    return read_table(text.encode(), **options)


def points(text, **options):
    table = read(text, **options)
    return table.x.tolist(), table.y.tolist()


def rows(pattern):
    return "".join(
        pattern.format(x=x, y=y, k=k + 1) + "\n" for k, (x, y) in enumerate(zip(X, Y, strict=True))
    )


SAME = {
    **{name: f"{name},a,b\n" + rows("{k},{x},{y}") for name in ("S.No", "Sr. no.", "Trial", "N°")},
    "serial between": "a,Sample #,b\n" + rows("{x},{k},{y}"),
    "constant first": "probe,a,b\n" + rows("7,{x},{y}"),
    "constant between": rows("{x},0,{y}"),
    "wandering": "a,room,b\n10,20.1,1.5\n20,19.8,4\n30,20.1,9\n",
    "percent": "a,b,c\n" + rows("{x}%,{y},{k}"),
    "units": "a,b\n" + rows("{x} °C, {y} kΩ"),
    "units and semicolons": rows("{x} m3/s;{y}V").replace(".", ","),
    "units and spaces": "a  b\n" + rows("{x} °C  {y} kΩ"),
    "units in columns": rows("{x} mm {y} V"),
    "money": "a\tb\n" + rows("{x}\t${y}"),
    "labels": "place,a,b\n1st,10,1.5\n2nd,20,4\n3rd,30,9\n",
    "days": "day,a,b\n" + rows("{k} May,{x},{y}"),
    "bold": "| **a** | **b** |\n|--:|--:|\n" + rows("| **{x}** | `{y}` |"),
    "format codes": "a\tb\n8n\t8N\n" + rows("{x}\t{y}"),
    "Fortran codes": "y x\nF8.3 I5\n" + rows("{y} {x}"),
    "river rating": "INDEP\tSHIFT\tDEP\tSTOR\n16N\t16N\t16N\t1S\n" + rows("{x}\t0.0{k}\t{y}\t*"),
    "header with spaces": "Curve 4\n\nNo.   Units   Temperature (K)\n\n" + rows("{k}\t{x}\t{y}"),
    "header of words": "Index Voltage Temperature\n" + rows("{k},{x},{y}"),
    "title of as many words": "Plot of x\n" + rows("{x},{y},{k}"),
    "header with commas": "y (mm), x (deg C)\n" + rows("{y} {x}"),
    "header with tabs": "y\tx\n" + rows("{y};{x}"),
    "ends early": "a,b,c\n" + rows("{x},{y},{k}") + "40,,4\n50,NA,5\n",
    "starts late": "a,b\n0,-\n" + rows("{x},{y}"),
    "both end early": "a,b,c,d\n" + rows("{x},{y},{k},{k}") + ",,4,4\n,,5,5\n",
}


@pytest.mark.parametrize("name", SAME)
def test_the_points_that_a_person_would_read(name):
    assert points(SAME[name]) == (X, Y)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Trial", "x is “a” and y is “b”. Not used: “Trial”"),
        ("percent", "unit “%” was taken off"),
        ("format codes", "format codes: line 2"),
        ("ends early", "“b” ends early: lines 5–6"),
        ("starts late", "“b” starts late: line 2"),
    ],
)
def test_nothing_changes_in_silence(name, words):
    assert words in " ".join(read(SAME[name]).notes)


@pytest.mark.parametrize("name", ["time", "t (s)", "s", "day", "Cycle no.", "n"])
def test_a_quantity_that_counts_is_still_x(name):
    assert points(f"{name},a,b\n" + rows("{k},{x},{y}")) == ([1, 2, 3], X)


def test_places_and_old_names_of_columns():
    assert points("| a | b | c |\n|---|---|---|\n" + rows("| {x} | {k} | {y} |"), x=0, y=2) == (
        X,
        Y,
    )
    assert points(SAME["header with spaces"], x="column 2", y="column 3") == (X, Y)
    assert points(SAME["bold"], x="**a**", y="**b**") == (X, Y)


@pytest.mark.parametrize("cell", ["(10)", "10-"])
def test_an_accountants_minus_is_read_if_only_that_fits(cell):
    table = read(f"a,b\n{cell},1\n0,2\n5,3\n")
    assert table.x.tolist() == [-10, 0, 5] and "negative" in table.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b,c\n1,2 mV,3\n2,5 mV,4\n3,7 V,5\n", "Line 4: the unit under “b” is “V”"),
        ("a,b,c\n1,2 mV,3\n2,5 V,4\n3,7 kV,5\n", "mixed units"),
        ("1 2 mV\n2 5 mV\n3 7 V\n", "Line 3.*mixed units"),
        ("a,b,c\n1,470,3\n2,1k,4\n3,2k,5\n", "Line 3: “1k”"),
        ("a,b,c\n1,2,3\n2,NA,4\n3,4,5\n4,NA,6\n", "Line 3: “NA”.*line 5"),
        ("a,b,c\n1,2,3\n2,3,4\n3,#DIV/0!,5\n", "Line 4"),
        ("a,b,c\n1,2,3\n2,9,4\n3,4,5\n4,9.5,6\n", "taken are “a” for x and “b” for y"),
        ("1e308,-1e308,1\n", "one row"),
        ("1O,2\n2 \nx,y,x,y\n3,4\n", "Line|row"),
        ("1,2\n2,3\nfour,five\n5,6\n6,7\n", "Line 3: “four”"),
        ("10,1\n20,2\n30,3\n4,4\n50,5\n60,6\n", "Line 4: x falls"),
        ("T,0,1,2\n0,1,2,3\n3,1.1,2.1,3.1\n6,1.2,2.2,3.2\n", "Line 1: “T”"),
        ("T,0,1,2\n0,1,2,3\n10,4,5,6\n20,7,8,9\n", "Line 1: “T”"),
        ("T 0 1 2\n0 1 2 3\n3 4 6\n6 7 8 9\n9 10 11 12\n", "Line 3 has 2 values"),
        ("T 0 1 2\n0 1 2 3\n3 4 5 6\n6 7 8 9\n9 10 11 12\nl2 13 14 15\n", "Line 6 starts with"),
        ("T,0,1,2\n0,1,2,3\n3,4,S,6\n6,7,8,9\n", "Line 3: “S”"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(TableError, match=message):
        read(text)


def law(x):
    return round(100 + 2 * x + x * x / 200, 3)


def grid(corner, offsets, labels, gap=" ", sign=1, within=(-99, 99)):
    lines = [[corner, *offsets]]
    for label in labels:
        places = [float(label) + sign * float(offset) for offset in offsets]
        lines.append([label, *(law(x) for x in places if within[0] <= x <= within[1])])
    return "".join(gap.join(map(str, line)) + "\n" for line in lines)


UP, DOWN = range(11), range(0, -11, -1)
GRIDS = {
    "plain": (grid("T", range(10), [0, 10, 20], ","), range(30)),
    "no corner": (grid("", range(10), [0, 10, 20]), range(30)),
    "a long corner": (grid("Temp in deg", range(10), [0, 10, 20]), range(30)),
    "from 1": (grid("cm", range(1, 11), [0, 10], "\t"), range(1, 21)),
    "tenths": (grid("ft", [".0", ".2", ".4"], [0, 0.6], ";"), [k / 5 for k in range(6)]),
    "commas": (grid("T", UP, [0, 10], ";").replace(".", ","), range(21)),
    "falling rows": (grid("T", range(10), [20, 10, 0]), range(30)),
    "short ends": (grid("T", range(10), [0, 10, 20], within=(7, 22)), range(7, 23)),
    "down the page": (grid("T", [0, 4, 8], range(4)), range(12)),
    "unsigned, upwards": (grid("T", range(10), [-20, -10, 0]), range(-20, 10)),
    "unsigned, downwards": (
        grid("T", range(10), [-20, -10, "-0"], sign=-1, within=(-20, 0))
        + grid("", range(10), [0, 10]).partition("\n")[2],
        range(-20, 20),
    ),
    "ending at 0": (grid("T", DOWN[::-1], [-20, -10, 0], within=(-23, 0)), range(-23, 1)),
    "pages": (
        "Type Q\n" + grid("°C", DOWN, [-20, -10, 0], within=(-20, 0))
        + "\nType Q, page 2\n" + grid("°C", UP, [0, 10])
        + "\nType Q, page 3\n" + grid("°C", UP, [20, 30], within=(0, 32))
        + "\n* Coefficients\nrange: 0, 32\n 0.1E+03\n 0.0E+00 0.2E+01 0.5E-02\n",
        range(-20, 33),
    ),
    "Markdown": (
        "".join(f"|{line}|\n" for line in grid("T", UP, [0, 10], "|").split()),
        range(21),
    ),
    "labels on both sides": (
        "".join(f"{line} {line.split()[0]}\n" for line in grid("C", UP, [0, 10, 20]).splitlines()),
        range(31),
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", GRIDS)
def test_a_grid_of_values(name):
    text, x = GRIDS[name]
    assert points(text) == (list(x), [law(k) for k in x])
    assert "grid" in read(text).notes[0]


def test_tank_charts_in_inches():
    feet = "ft," + ",".join(map(str, range(12))) + "\n"
    feet += "".join(f"{k}," + ",".join(str(12 * k + i) for i in range(12)) + "\n" for k in (0, 1))
    table = read(feet)
    assert 12 * table.x == pytest.approx(table.y) and "feet and inches" in table.notes[0]
    table = read("in,0in,1/4,1/2,3/4\n0,0,1,2,3\n1,4,5,6,7\n")
    assert (4 * table.x).tolist() == table.y.tolist() == list(range(8))


def test_a_grid_in_a_workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["Tank 4"], [None, "cm", 0, 1, 2], [None, 0, 0, 2, 5], [None, 3, 9, 14]):
        book.active.append(row)
    book.save(file)
    assert read_table(file.getvalue()).y.tolist() == [0, 2, 5, 9, 14]


FIRST, SECOND = rows("{x},{k}"), rows("{x},{y}")
CURVES = {
    "titles": f"a,b\nStep 1 of 2\n{FIRST}Step 2 of 2\n{SECOND}",
    "titles and spaces": f"a,b\nRun 1\n{FIRST}Run 2\n{SECOND}".replace(",", " "),
    "headers": f"Cold\na,b\n{FIRST}\nWarm\na,b\n{SECOND}The end\n",
    "other widths": "p,q,r\n1,2,3\n2,3,4\n\na,b\n" + SECOND,
    "comments": f"# a,b\n{FIRST}\n\n# run 2\n{SECOND}",
    "gaps": f"a,b\n{FIRST}\n{SECOND}",
    "nothing": f"a,b\n{FIRST}{SECOND}",
    "back again": f"a,b\n{FIRST}\n" + "\n".join(SECOND.split()[::-1]),
    "labels": "probe,a,b\n" + rows("A,{x},{k}") + rows("B,{x},{y}"),
    "a parameter": "T,a,b\n" + rows("20,{x},{k}") + rows("30,{x},{y}"),
    "interleaved": "a,probe,b\n" + rows("{x},A,{k}\n{x},B,{y}"),
    "side by side": "Cold,,Warm,\na,b,a,b\n" + rows("{x},1,{x},{y}") + "40,2,,\n",
}


@pytest.mark.parametrize("name", CURVES)
def test_several_curves_are_listed_and_one_can_be_chosen(name):
    for options in ({}, {"repair": True}, {"block": 2}):
        with pytest.raises(TableError, match="holds 2 curves: 0 is .*; 1 is .*block=0"):
            read(CURVES[name], **options)
    table = read(CURVES[name], block=1)
    assert (table.x.tolist(), table.y.tolist(), table.names) == (X, Y, ("a", "b"))
    assert "block 1, of the 2" in table.notes[0]


def test_curves_are_listed_by_their_titles():
    for name, title in [("titles", "Step 2 of 2"), ("headers", "Warm"), ("labels", "probe B")]:
        with pytest.raises(TableError, match=f"1 is “{title}”"):
            read(CURVES[name])


def test_curves_side_by_side_can_be_chosen_by_their_columns_too():
    assert points(CURVES["side by side"], x=2, y=3) == (X, Y)
    assert points("a,b,a,b\n" + rows("{x},{y},{x},{k}")) == (X, Y)


def test_a_table_folded_into_pairs_of_columns():
    text = "a,b,a,b\n10,1.5,30,9\n20,4,,\n"
    assert "only block 0" in read(text).notes[-1]
    assert points(text, block=2) == (X, Y)


def test_a_heading_on_each_page_of_one_curve():
    table = read(f"Probe 7\na,b\n{SECOND}\nPage 2\nProbe 7\na,b\n40,16\n50,25\n")
    assert table.x.tolist() == [*X, 40, 50] and "headings: lines 7–9" in table.notes[0]


@pytest.mark.parametrize("block", [1, -1, True, "0", 0.5])
def test_a_block_that_is_not_there(block):
    assert points(SECOND, block=0) == (X, Y)
    with pytest.raises(TableError, match="block"):
        read(SECOND, block=block)

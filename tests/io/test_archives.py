"""Workbooks and zip files."""

import gzip
import io
import zipfile

import openpyxl
import pandas as pd
import pytest

import nx_nishimori as nn
from common import weights
from nx_nishimori.io import limits

TABLE = pd.DataFrame({"From": [1, 2, 3], "To": [2, 3, 1], "Rating": [1.234, -2, 1e-7]})
EDGES = {(1, 2): 1.234, (2, 3): -2, (1, 3): 1e-7}
TEXT = TABLE.to_csv(index=False)


def workbook(sheets, engine="openpyxl", **options):
    file = io.BytesIO()
    with pd.ExcelWriter(file, engine=engine) as writer:
        for name, frame in sheets.items():
            frame.to_excel(writer, sheet_name=name, **options)
    return file.getvalue()


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize("engine", ["openpyxl", "odf"])
def test_a_table_or_a_matrix_anywhere_on_a_sheet(read, engine):
    assert weights(read(workbook({"s": TABLE}, engine, startrow=3, startcol=2))) == EDGES
    matrix = pd.DataFrame([[0, -2], [-2, 0]], ["a", "b"], ["a", "b"])
    assert weights(read(workbook({"s": matrix}, engine))) == {("a", "b"): -2}


def test_a_fault_names_the_row(read):
    with pytest.raises(ValueError, match="row 6: the weight 'bad'"):
        read(workbook({"s": TABLE.assign(Rating=[1, "bad", 2])}, index=False, startrow=3))


def test_the_sheet_with_the_edges_is_read_unless_another_is_asked_for(read):
    sheets = {"People": pd.DataFrame({"name": ["x"]}), "Spring": TABLE, "Fall": TABLE[:1]}
    content = workbook(sheets, index=False)
    with pytest.warns(nn.NishimoriWarning, match="'Spring' was read, and not 'People', 'Fall'"):
        assert weights(read(content)) == EDGES
    assert len(read(content, network="fall")) == len(read(content, network=3)) == 2


@pytest.mark.parametrize(
    "content",
    [TEXT, gzip.compress(TEXT.encode()), workbook({"s": TABLE})],
    ids=["csv", "gz", "xlsx"],
)
def test_a_zip_with_one_network(read, content):
    clutter = {"d/": "", "d/README.txt": "a b", "__MACOSX/d/._x": "\0", "d/.DS_Store": "\0"}
    assert weights(read(zipped({**clutter, "d/x": content}))) == EDGES


def test_a_zip_with_several_files(read):
    with pytest.warns(nn.NishimoriWarning, match="'edges.csv' was read, and not 'nodes.csv'"):
        assert weights(read(zipped({"nodes.csv": "id\n1\n", "edges.csv": TEXT}))) == EDGES
    two = zipped({"a.csv": "1,2\n", "b.csv": TEXT})
    with pytest.raises(ValueError, match=r"any of 'a\.csv', 'b\.csv' could be the network"):
        read(two)
    assert weights(read(two, network="b.csv")) == EDGES


def test_the_limit_on_unpacked_size_covers_zips_and_workbooks(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 50_000)
    long = pd.concat([TABLE] * 2000)
    for content in (zipped({"x": long.to_csv()}), workbook({"s": long[:1000]})):
        assert len(content) < 50_000
        with pytest.raises(ValueError, match="more than the limit"):
            read(content)


def test_a_far_cell_is_refused_before_the_sheet_is_filled(read):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(file)
    repeated = (
        '<table:table><table:table-row table:number-rows-repeated="99999"><table:table-cell '
        'table:number-columns-repeated="9999" office:value="1"/></table:table-row></table:table>'
    )
    with pytest.raises(ValueError, match="the stray cell XFD1048576"):
        read(file.getvalue())
    with pytest.raises(ValueError, match="past the limit"):
        read(zipped({"mimetype": "", "content.xml": repeated}))


@pytest.mark.parametrize(("cell", "is_read"), [("D900", True), ("ZZ900", True), ("K900000", False)])
def test_a_stray_cell_is_skipped_or_named(read, cell, is_read):
    book, file = (
        openpyxl.load_workbook(io.BytesIO(workbook({"s": TABLE}, index=False))),
        io.BytesIO(),
    )
    book.active[cell] = "checked"
    book.save(file)
    if is_read:
        with pytest.warns(nn.NishimoriWarning, match="row 900"):
            assert weights(read(file.getvalue())) == EDGES
    else:
        with pytest.raises(ValueError, match=f"the stray cell {cell} "):
            read(file.getvalue())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"README": "x"}), "holds no data"),
        (zipped({"a": zipped({"b": zipped({"c": TEXT})})}), "nest too deeply"),
        (zipped({"xl/workbook.xml": "<"}), "the workbook cannot be read"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "the workbook cannot be read"),
        (workbook({"s": pd.DataFrame()}), "holds no data"),
    ],
    ids=range(5),
)
def test_a_bad_archive_is_explained(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def with_cells(content, old, new):
    """The workbook, with its sheet's XML edited."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    assert old in members[sheet]
    return zipped(members | {sheet: members[sheet].replace(old, new)})


def test_a_far_cell_that_does_not_say_where_it_is_does_not_end_the_process(read):
    far = b'<row r="1048576">' + b"<c/>" * 16_000 + b"<c><v>1</v></c></row></sheetData>"
    with pytest.raises(ValueError, match="limit"):
        read(with_cells(workbook({"s": TABLE}), b"</sheetData>", far))


def test_an_error_value_of_a_newer_excel_spoils_only_its_cell(read):
    content = workbook({"s": TABLE.assign(note="#N/A")}, index=False)
    assert weights(read(with_cells(content, b"#N/A", b"#SPILL!"))) == EDGES

"""The generated company has the size that the benchmarks report, and is the same in every run."""

from benchmarks.company import FAMILY_ROWS, Family


def test_a_family_has_ten_fmeas_of_a_thousand_rows_and_depends_only_on_its_number():
    sheets = Family(3).sheets
    assert [len(rows) - 4 for name, rows in sheets.items() if name.endswith("FMEA")] == [FAMILY_ROWS // 10] * 10
    assert Family(4).sheets.keys().isdisjoint(sheets)
    assert Family(3).sheets == sheets

"""Encodings, separators and line ends of text files."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from worksheets import chains, csv_text

import fmeagraph
from tests.ingest.sample_files import ROWS, ROWS_AS_CHAINS


@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]),
    st.sampled_from(",;\t|"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([str, str.upper, str.lower]),
    st.sampled_from([[], [[]], [["Gearbox study"], []]]),
    st.booleans(),
)
def test_a_text_file_gives_the_same_rows_however_it_is_saved(
    tmp_path_factory, encoding, separator, end, case, title, gaps
):
    folder = tmp_path_factory.mktemp("saved")
    rows = [*title, list(map(case, ROWS[0])), *(each for row in ROWS[1:] for each in [[]] * gaps + [row])]
    (folder / "a.xls").write_bytes(csv_text(rows, separator, end).encode(encoding))
    with fmeagraph.open(folder / "a.db") as repo:
        (result,) = repo.import_files(folder / "a.xls")
        assert chains(repo.rows()) == ROWS_AS_CHAINS
    assert ["read as cp1252" in each for each in result.warnings] == [True] * (encoding == "cp1252")


@pytest.mark.parametrize(
    ("encoding", "head", "mode"),
    [
        ("gb18030", "失效模式,失效后果,严重度,失效原因", "密封圈老化"),
        ("cp950", "失效模式,失效後果,嚴重度,失效原因", "密封圈老化"),
        ("cp932", "故障モード,故障の影響,厳しさ,故障の原因", "ねじの緩み"),
        ("cp949", "고장 형태,고장 영향,심각도,고장 원인", "볼트 풀림"),
        ("cp1250", "Potencjalna wada,Skutek wady,Znaczenie,Przyczyna wady", "Pęknięcie łożyska"),
    ],
)
def test_the_code_page_is_detected_and_reported(repo, tmp_path, encoding, head, mode):
    (tmp_path / "a.csv").write_bytes(f"{head}\n{mode},{mode},8,{mode}\n".encode(encoding))
    (result,) = repo.import_files(tmp_path / "a.csv")
    assert [(row.mode, row.severity) for row in repo.rows()] == [(mode, 8)]
    assert f"read as {encoding}" in result.warnings[0]


def test_the_encoding_can_be_given(repo, tmp_path):
    (tmp_path / "a.csv").write_bytes("Failure Mode,Effect\nТечь,Leak\n".encode("koi8-r"))
    assert repo.import_files(tmp_path / "a.csv", encoding="koi8-r")[0].warnings == ()
    assert repo.rows()[0].mode == "Течь"

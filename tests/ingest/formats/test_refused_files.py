"""Files that cannot be imported."""

import io
import zipfile

import pytest
from msoffcrypto.format.ooxml import OOXMLFile
from worksheets import HEAD, chains, write_xlsx

from tests.ingest.sample_files import ROWS, ROWS_AS_CHAINS


def encrypted(plain):
    out = io.BytesIO()
    OOXMLFile(io.BytesIO(plain)).encrypt("secret", out)
    return out.getvalue()


def bomb(_):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, archive.open("a", "w") as member:
        for _ in range(501):
            member.write(bytes(2**20))
    return out.getvalue()


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda plain: b"", "it is empty"),
        (lambda plain: plain[: len(plain) // 2], "it is damaged"),
        (lambda plain: b"\xd0\xcf\x11\xe0" + bytes(900), "it is damaged"),
        (encrypted, "protected by a password"),
        (lambda plain: b"%PDF-1.7", "it is a PDF"),
        (lambda plain: HEAD.encode(), "no rows under them"),
        (bomb, "unpacks to more than 500 MB"),
        (lambda plain: HEAD.replace("|", ",").encode() + b"\n,,,,,,,,," * 1_000_001, "more than 10,000,000 cells"),
    ],
)
def test_an_unreadable_file_gets_a_one_line_error(run, tmp_path, damage, cause):
    path = write_xlsx(tmp_path / "bad.xlsx", {"FMEA": ROWS})
    path.write_bytes(damage(path.read_bytes()))
    (line,) = run("import", "bad.xlsx", status=2).stderr.splitlines()
    assert line.startswith("bad.xlsx: ")
    assert cause in line
    assert not (tmp_path / "fmeagraph.db").exists()


def test_a_file_past_the_size_limit_is_refused_unread(run, tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(100 * 2**20 + 1)
    assert "larger than 100 MB" in run("import", "big.csv", status=2).stderr


def test_a_folder_import_reports_skipped_files_and_continues_after_a_bad_one(run, repo, tmp_path):
    (folder := tmp_path / "in").mkdir()
    good = write_xlsx(folder / "good.xlsx", {"FMEA": ROWS}).read_bytes()
    for name, data in {"~$good.xlsx": b"lock", "bad.xlsx": good[:900], "photo.png": b"\x89PNG", "a.txt": b"Hi"}.items():
        (folder / name).write_bytes(data)
    results = run("import", "in", "--json", status=2).json
    assert {each["file"]: each["outcome"] for each in results} == {
        "a.txt": "skipped", "bad.xlsx": "refused", "good.xlsx": "added", "photo.png": "skipped", "~$good.xlsx": "skipped",
    }  # fmt: skip
    assert "lock file" in results[-1]["reason"]
    assert chains(repo.rows()) == ROWS_AS_CHAINS

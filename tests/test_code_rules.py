"""The rules for the code's layout and complexity that ruff and import-linter do not check."""

import ast
from collections import Counter
from pathlib import Path

from radon.complexity import cc_visit
from radon.visitors import Class

ROOT = Path(__file__).parent.parent
PACKAGE, TESTS = ROOT / "fmeagraph", ROOT / "tests"

MAX_MODULES = 20
MAX_COMPLEXITY = 20

# The importer's functions that are above the limit, each with its complexity. Lower or remove entries; add none.
COMPLEX_IMPORTER_FUNCTIONS = {
    "checks.py: resolve_dates": 21,
    "columns/assignment.py: _candidates_in_group": 21,
    "columns/assignment.py: _Assigner.run": 22,
    "columns/assignment.py: _Assigner._exclude_side_tables": 23,
    "columns/assignment.py: _Assigner._fitting_candidates": 78,
    "columns/assignment.py: _Assigner._choose": 33,
    "columns/assignment.py: _Assigner._mark_revised_ratings": 21,
    "columns/conflicts.py: resolve_conflicts": 22,
    "columns/conflicts.py: _winner": 34,
    "columns/functional_safety.py: read_functional_safety": 23,
    "columns/heading_detection.py: Headings.match_stack": 27,
    "columns/heading_detection.py: Headings._match_strict": 30,
    "columns/neighbours.py: adjust_by_neighbours": 25,
    "columns/rpn_evidence.py: infer_ratings_from_rpn": 48,
    "columns/special_characteristics.py: unread_class_warnings": 28,
    "columns/special_characteristics.py: find_classes": 30,
    "columns/unread_warnings.py: unread_warnings": 46,
    "formats/markdown.py: read_markdown": 23,
    "formats/msr/rows.py: reading_of": 22,
    "reader.py: _FileReader.read": 34,
    "reader.py: _FileReader._read_other": 26,
    "reader.py: _FileReader._read_sheet": 39,
    "rows/records.py: RecordReader.__init__": 23,
    "rows/records.py: RecordReader._row": 31,
    "rows/row_types.py: RowClassifier._is_units_row": 21,
    "rows/row_types.py: RowClassifier.section": 29,
    "rows/row_types.py: RowClassifier.slipped_at": 24,
    "rows/specification.py: specification_of": 24,
    "tables/table_detection.py: meanings_in": 21,
    "tables/table_detection.py: _HeaderFinder._score_header": 27,
    "tables/table_detection.py: _HeaderFinder.header_at": 27,
    "title_block/labels.py: _pairs": 44,
    "title_block/labels.py: read_title_block": 35,
}


def modules(*folders):
    return sorted(path for folder in folders for path in folder.rglob("*.py"))


def nodes(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def functions(blocks):
    """Yields each function and method that radon found, including nested ones."""
    for block in blocks:
        if isinstance(block, Class):
            yield from functions(block.inner_classes)
            yield from functions(block.methods)
        else:
            yield block
            yield from functions(block.closures)


def test_no_folder_has_too_many_modules():
    counts = Counter(path.parent for path in modules(PACKAGE, TESTS, ROOT / "benchmarks"))
    assert {folder: count for folder, count in counts.items() if count > MAX_MODULES} == {}


def test_the_test_folders_mirror_the_package():
    tested = {path.parent.relative_to(TESTS) for path in TESTS.rglob("test_*.py")}
    assert [folder for folder in tested if not (PACKAGE / folder).is_dir()] == []
    packages = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert packages - {folder.parts[0] for folder in tested if folder.parts} == set()


def test_no_test_file_is_imported():
    found = []
    for path in modules(TESTS):
        for node in nodes(path):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or "", *(each.name for each in node.names)]
                found += [(path.name, name) for name in names if name.rpartition(".")[2].startswith("test_")]
    assert found == []


def test_front_ends_use_no_private_member_of_another_object():
    named_tuple_api = {"_replace", "_asdict", "_fields", "_make"}
    found = [
        f"{path.relative_to(ROOT)}:{node.lineno}: {node.attr}"
        for path in modules(PACKAGE / "cli", PACKAGE / "web", PACKAGE / "demo")
        for node in nodes(path)
        if isinstance(node, ast.Attribute) and node.attr.startswith("_") and not node.attr.endswith("__")
        if node.attr not in named_tuple_api and ast.unparse(node.value) != "self"
    ]
    assert found == []


def test_every_function_is_simple_enough_to_review():
    found = {
        f"{path.relative_to(ROOT).as_posix()}: {function.fullname}": function.complexity
        for path in modules(PACKAGE, TESTS, ROOT / "benchmarks")
        for function in functions(cc_visit(path.read_text(encoding="utf-8")))
        if function.complexity > MAX_COMPLEXITY
    }
    assert found == {f"fmeagraph/ingest/{name}": complexity for name, complexity in COMPLEX_IMPORTER_FUNCTIONS.items()}

"""The OpenAPI document takes its descriptions from the docstrings of ``Repository``."""

import json

import pytest

from fmeagraph.web.app import create_app


@pytest.fixture(scope="module")
def openapi():
    return create_app("unused.db").openapi()


def test_a_route_has_the_summary_prose_and_result_of_its_method(openapi):
    route = openapi["paths"]["/api/v1/documents/{document}"]["delete"]
    assert route["summary"] == "Remove a document and all its revisions."
    assert (
        route["description"] == "Decisions on its links are kept. They apply again if the document is imported again."
    )
    assert route["responses"]["200"]["description"] == "The document that was removed."


def test_path_query_and_body_arguments_have_their_descriptions(openapi):
    parameters = openapi["paths"]["/api/v1/documents/{document}/machine"]["get"]["parameters"]
    assert {each["name"]: each["description"] for each in parameters} == {
        "document": "The id, number or name of a machinery FMEA.",
        "hours": "How long the machine must run. Without it, no reliability is calculated.",
    }
    body = openapi["components"]["schemas"]["CloseHazardRequest"]["properties"]
    assert body["how"]["description"] == "`eliminated`, `reduced` or `accepted`."
    assert all(each["description"] for each in body.values())


def test_no_python_example_is_shown(openapi):
    text = json.dumps(openapi)
    assert [each for each in (">>>", "Example:", "Args:", "Returns:", "Raises:") if each in text] == []

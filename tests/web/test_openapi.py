"""Fuzzes the API from its OpenAPI document. CHECK_EXAMPLES sets the number of requests for each route."""

import os
import subprocess
import sys

from worksheets import DOOR


def test_no_request_gets_a_server_error(door, load, site, tmp_path):
    load(other=DOOR.replace("Door", "Hatch"))
    (tmp_path / "schemathesis.toml").write_text(
        # Random text would match no document, so every request would get 404.
        '[parameters]\n"path.document" = "Pawl"\n"body.based_on" = 1\n'
        '[[operations]]\ninclude-operation-id = "remove"\nparameters = { "path.document" = "Hatch" }\n'
    )
    examples = os.environ.get("CHECK_EXAMPLES", "4")
    done = subprocess.run(
        [
            *(
                sys.executable,
                "-m",
                "schemathesis.cli",
                "run",
                f"{site}/openapi.json",
                "--checks",
                "not_a_server_error",
            ),
            *("--max-examples", examples, "--seed", "1", "--phases", "fuzzing", "--generation-database", "none"),
            *("--suppress-health-check", "all", "--request-timeout", "120", "--no-color"),
        ],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"NO_PROXY": "127.0.0.1", "PYTHONUTF8": "1"},
        check=False,
    )
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr[-2000:]
    assert "generated" in done.stdout

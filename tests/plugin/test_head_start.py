"""In a process of its own, since only the command forks, and only before it has imported the checks."""

import json
import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="it never forks")

COMMAND = """
import os, sys
from bridgecheck.cli import main
own = os.getpid()
def note(event, arguments):
    if event == "open" and str(arguments[0]) == sys.argv[2]:
        print("read", "here" if os.getpid() == own else "ahead", file=sys.stderr, flush=True)
sys.addaudithook(note)
main()
"""


def checked(model, folder, **options):
    """The exit code, and the lines of standard error, which tell each reading of the model."""
    command = [sys.executable, "-c", COMMAND, "check", model, "--no-remedies", "--no-rating", "--out", folder]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, capture_output=True, env=environment, timeout=120, check=False, **options)
    return done.returncode, done.stderr.decode().splitlines()


def test_a_model_that_is_read_ahead_gives_the_results_of_the_library(model, result, tmp_path):
    assert checked(model, tmp_path)[1] == ["read ahead"]
    found, expected = json.loads((tmp_path / "results.json").read_bytes()), result.to_dict()
    assert all(found[key] == expected[key] for key in ("status", "bridge", "fingerprint", "assumptions"))
    for check, other in zip(found["checks"], expected["checks"], strict=True):
        assert all(check[key] == other[key] for key in ("id", "guids", "status"))
        assert check["utilisation"] == pytest.approx(other["utilisation"], rel=1e-6)


def test_a_refused_model_is_read_once_and_a_pipe_is_not_read_ahead(tmp_path):
    (path := tmp_path / "bad.ifc").write_text("no model")
    code, (reading, message) = checked(path, tmp_path / "out")
    assert (code, reading) == (2, "read ahead") and "bad.ifc" in message
    code, lines = checked("/dev/stdin", tmp_path / "out", input=b"no model")
    assert code == 2 and "read ahead" not in lines
    assert not (tmp_path / "out").exists()

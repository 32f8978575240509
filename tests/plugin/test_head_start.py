"""In a process of its own, since only the command forks, and only before it has imported the checks."""

import json
import os
import subprocess
import sys
import zipfile
from copy import copy

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="it never forks")

COMMAND = """
import os, sys
from bridgecheck.cli import main
own = os.getpid()
def note(event, arguments):
    if event == "open" and str(arguments[0]) == sys.argv[2]:
        print("read", "here" if os.getpid() == own else "ahead", file=sys.stderr, flush=True)
    if event == "pickle.find_class" and arguments[1] == "Rating":
        print("rated ahead", file=sys.stderr, flush=True)
sys.addaudithook(note)
main()
"""


def checked(model, folder, **options):
    """The exit code, and the lines of standard error, which tell of work in the second process."""
    command = [sys.executable, "-c", COMMAND, "check", model, "--out", folder]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, capture_output=True, env=environment, timeout=120, check=False, **options)
    return done.returncode, done.stderr.decode().splitlines()


def snapshots(folder):
    with zipfile.ZipFile(folder / "issues.bcf") as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.endswith(".png")}


def test_two_processes_find_what_the_library_does(weak_model, weak_result, tmp_path):
    assert checked(weak_model, tmp_path) == (1, ["read ahead", "rated ahead"])
    found, expected = json.loads((tmp_path / "results.json").read_bytes()), weak_result.to_dict()
    assert all(found[key] == expected[key] for key in ("status", "bridge", "fingerprint", "assumptions"))
    for check, other in zip(found["checks"], expected["checks"], strict=True):
        assert all(check[key] == other[key] for key in ("id", "guids", "status", "live_load_factor_is"))
        for key in ("utilisation", "live_load_factor"):
            assert check[key] == (other[key] and pytest.approx(other[key], rel=1e-6))
        assert (check["remedy"] or {}).get("changes") == (other["remedy"] or {}).get("changes")
    copy(weak_result).write(tmp_path / "library")
    assert snapshots(tmp_path) == snapshots(tmp_path / "library") != {}


def test_a_refused_model_is_read_once_and_a_pipe_is_not_read_ahead(tmp_path):
    (path := tmp_path / "bad.ifc").write_text("no model")
    code, (reading, message) = checked(path, tmp_path / "out")
    assert (code, reading) == (2, "read ahead") and "bad.ifc" in message
    code, lines = checked("/dev/stdin", tmp_path / "out", input=b"no model")
    assert code == 2 and "read ahead" not in lines
    assert not (tmp_path / "out").exists()

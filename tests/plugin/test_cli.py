import json
import os
import subprocess
import sys
import tomllib
from dataclasses import replace

import pytest

import bridgecheck
from bridgecheck_core import verify
from bridgecheck_core.model.results import Status


def process(*arguments, before="", **options):
    command = [sys.executable, "-c", f"{before}\nfrom bridgecheck.cli import main; main()", *map(str, arguments)]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **options)


def test_a_failure_exits_with_1(run, weak_model, tmp_path):
    code, out, error = run("check", weak_model)
    assert (code, error) == (1, "")
    assert "girder.shear" in out.split("Failures")[1].split("\n\n")[0]
    assert "FAIL: " in out
    assert "qualified engineer" in out
    written = list((tmp_path / "bridgecheck-results").iterdir())
    assert {"issues.bcf", "results.json", "bearings.csv", "precamber.csv", "report.html"} < {p.name for p in written}
    assert all(path.name in out for path in written)


def test_remedies_are_shown_unless_switched_off_and_change_no_verdict(run, weak_model, tmp_path):
    runs = []
    for flags in ((), ("--no-remedies",)):
        out = run("check", weak_model, *flags)[1]
        checks = json.loads((tmp_path / "bridgecheck-results" / "results.json").read_bytes())["checks"]
        remedied = [bool(check.pop("remedy")) for check in checks]
        assert remedied == [check["status"] == "fail" and not flags for check in checks]
        assert ("Thicken the web of G1" in out) is not bool(flags)
        runs.append(checks)
    assert runs[0] == runs[1]


def test_a_pass_exits_with_0(run, model, monkeypatch):
    def only_passes(*arguments, whole=verify.verify):
        results = whole(*arguments)
        return replace(results, checks=tuple(check for check in results.checks if check.status is Status.PASS))

    monkeypatch.setattr("bridgecheck._findings.verify", only_passes)
    code, out, _ = run("check", model, "--no-rating")
    assert code == 0
    assert "PASS: " in out


@pytest.mark.parametrize(("encoding", "name"), [("utf-8", "桥 café"), ("cp1252", "? café"), ("ascii", "? cafe")])
def test_missing_facts_exit_with_3_and_names_stay_text(encoding, name, run, poor_model, poor_result, monkeypatch):
    monkeypatch.setattr(bridgecheck, "check", lambda *_, **__: poor_result)
    code, out, error = run("check", poor_model, encoding=encoding)
    assert (code, error) == (3, "")
    assert f"<script>[bold] [2J {name}" in out
    assert "\x1b" not in out
    assert "materials.steel" in out.split("Missing facts")[1]


def test_progress_is_shown_on_a_terminal_and_then_cleared(run, model):
    _, out, error = run("inspect", model, terminal=True)
    assert "Reading bridge.ifc" in error
    assert "Reading" not in out
    assert error.split("\r")[-2].isspace()


def test_refusals_exit_with_2_and_write_nothing(run, model, tmp_path):
    (tmp_path / "file").write_text("not a model")
    for arguments, message in (
        (["check", "absent\x1b.ifc"], "does not exist"),
        (["check", "file"], "not an IFC file"),
        (["check", model, "--code", "aashto"], "aashto"),
        (["check", model, "--no-remedies", "--no-rating", "--out", "file/out"], "Nothing was written"),
        (["inspect", model, "--bridge", "0"], "numbered from 1"),
        (["inspect", model, "--svg", model], "is an input"),
        (["inspect", model, "--svg", "."], "folder"),
        (["init", model, "--out", "file"], "exists"),
        (["init", model, "--out", "absent/criteria.toml"], "cannot be written"),
    ):
        code, out, error = run(*arguments)
        assert (code, out, error.count("\n")) == (2, "", 1)
        assert message in error
        assert "\x1b" not in error
        assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("file", "not a model")]
    assert run("check")[0] == run("check", model, "--unknown")[0] == 2


@pytest.mark.parametrize(
    ("error", "expected", "message"),
    [(KeyError("x"), 2, "Unexpected error"), (MemoryError(), 2, "memory"), (KeyboardInterrupt(), 130, "Interrupted")],
)
def test_a_crash_is_not_a_verdict(error, expected, message, run, model, monkeypatch, tmp_path):
    def crash(*_):
        raise error

    monkeypatch.setattr("bridgecheck._outputs.check.report_html", crash)
    code, out, text = run("check", model, "--no-remedies", "--no-rating")
    assert (code, out, text.count("\n")) == (expected, "", 1)
    assert message in text
    assert not list(tmp_path.iterdir())


def test_inspect(run, poor_model, tmp_path):
    code, out, _ = run("inspect", poor_model, "--json", "--svg", "bridge.svg", encoding="ascii")
    assert (code, json.loads(out)) == (0, bridgecheck.inspect(poor_model))
    assert [path.name for path in tmp_path.iterdir()] == ["bridge.svg"]
    code, out, _ = run("inspect", poor_model)
    assert code == 0
    assert "Segments of G1, G2" in out
    assert "Stray" in out.split("Unused elements")[1]


def test_inspect_tells_stale_results(run, result, tmp_path):
    checked = result.write(tmp_path)[0]
    (tmp_path / "humid.toml").write_text("[concrete]\nrelative_humidity_percent = 61\n")
    assert "Current:" in run("inspect", checked)[1]
    assert "Stale:" in run("inspect", checked, "--criteria", "humid.toml")[1]


def test_init_writes_criteria_that_can_be_used(run, model, tmp_path):
    assert run("init", model)[0] == 0
    assert tomllib.loads((tmp_path / "criteria.toml").read_text("utf-8"))["format"] == 1
    assert run("inspect", model, "--criteria", "criteria.toml")[0] == 0


def test_demo(run, tmp_path):
    code, _, _ = run("demo", "--out", "demo")
    record = json.loads((tmp_path / "demo" / "results.json").read_bytes())
    assert record["bridge"]["spans_m"] == [60, 80, 60]
    assert code == {"pass": 0, "fail": 1, "incomplete": 3}[record["status"]]


def test_version(run):
    assert run("--version") == (0, f"bridgecheck {bridgecheck.__version__}\n", "")


def test_commands_import_only_what_they_need(model):
    def imported(*arguments):
        report = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
        with process(*arguments, before=report, stdout=subprocess.DEVNULL) as child:
            modules = set(child.stderr.read().split())
        assert child.returncode == 0
        assert "bridgecheck.cli" in modules
        return modules

    assert not imported("--help") & {"numpy", "shapely", "ifcopenshell"}
    unneeded = {"ifcopenshell", "rich", "jinja2", "lxml", "PIL", "bridgecheck_core.verify"}
    assert not imported("inspect", model, "--json") & unneeded


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe in another way")
def test_a_closed_pipe_does_not_change_the_exit_code(poor_model, tmp_path):
    with process("check", poor_model, "--out", tmp_path, stdout=subprocess.PIPE) as child:
        child.stdout.close()
        assert child.stderr.read() == ""
    assert child.returncode == 3

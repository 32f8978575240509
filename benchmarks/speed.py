"""Time and peak memory of bridgecheck, against a process that only imports ifcopenshell and opens the model."""

import argparse
import compileall
import os
import subprocess
import sys
import sysconfig
import tempfile
import time
import zipfile
from pathlib import Path
from statistics import median
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
SAMPLE = ROOT / "plugin/bridgecheck/sample/jrc-twin-girder.ifczip"
BRIDGECHECK = Path(sysconfig.get_path("scripts")) / "bridgecheck"
OPEN_ONLY = "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1])"
MESH_ONLY = """
import sys, ifcopenshell, ifcopenshell.geom as geom
model = ifcopenshell.open(sys.argv[1])
shapes = geom.iterator(geom.settings(), model)
more = shapes.initialize()
while more:
    shapes.get()
    more = shapes.next()
"""


class Job(NamedTuple):
    name: str
    command: list[str | Path]
    ratio_target: float | None = None
    megabytes_target: float | None = None


def measure(job: Job) -> tuple[float, float]:
    """Seconds, and the peak megabytes of its largest process, which Windows does not report."""
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(job.command, stdout=subprocess.DEVNULL, stderr=errors)
        if sys.platform == "win32":
            process.wait()
            megabytes = float("nan")
        else:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        seconds = time.perf_counter() - start
        errors.seek(0)
        message = errors.read().decode(errors="replace")
    if process.returncode not in (0, 1, 3) or "Traceback" in message:
        sys.exit(f"{job.name} did not run:\n{message}")
    return seconds, megabytes


def compare(jobs: list[Job], runs: int) -> bool:
    """Prints the medians, and tells whether every target is met. The first job is the baseline."""
    # The jobs alternate, so that a busy machine slows them alike. One run beforehand fills the caches.
    measure(jobs[0])
    rounds = [[measure(job) for job in jobs] for _ in range(runs)]
    medians = [[median(values) for values in zip(*own, strict=True)] for own in zip(*rounds, strict=True)]
    print(f"{'':16}{'seconds':>8}{'ratio':>8}{'MB':>8}   target")
    all_met = True
    for job, (seconds, megabytes) in zip(jobs, medians, strict=True):
        ratio = seconds / medians[0][0]
        figures = ((ratio, job.ratio_target, "times"), (megabytes, job.megabytes_target, "MB"))
        targets = [
            f"{limit:g} {unit}: {'met' if value <= limit else 'MISSED' if value > limit else 'not measured'}"
            for value, limit, unit in figures
            if limit
        ]
        all_met &= not any(limit and value > limit for value, limit, _ in figures)
        print(f"{job.name:16}{seconds:8.2f}{ratio:8.1f}{megabytes:8.0f}   {', '.join(targets)}".rstrip())
    return all_met


def compile_sources() -> None:
    """As pip does for an installed copy, and has done for ifcopenshell."""
    for folder in ("checks", "ifc_io", "plugin"):
        compileall.compile_dir(ROOT / folder, quiet=1)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", nargs="?", type=Path, help="default: the sample bridge, unzipped, with its criteria")
    parser.add_argument("--criteria", type=Path)
    parser.add_argument("--runs", type=int, default=9)
    parser.add_argument("--meshing", action="store_true", help="also time IfcOpenShell's meshing, which is slow")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    compile_sources()
    with tempfile.TemporaryDirectory() as scratch:
        model, criteria = options.model, options.criteria
        if model is None:
            with zipfile.ZipFile(SAMPLE) as archive:
                model = Path(archive.extract(archive.namelist()[0], scratch))
            criteria = criteria or SAMPLE.with_suffix(".toml")
        inputs = [model, *(["--criteria", criteria] if criteria else [])]
        print(f"{model.name}: median of {options.runs} runs on {os.cpu_count()} cores", flush=True)
        check: list[str | Path] = [BRIDGECHECK, "check", *inputs, "--out", Path(scratch) / "out"]
        jobs = [
            Job("import and open", [sys.executable, "-c", OPEN_ONLY, model]),
            Job("inspect", [BRIDGECHECK, "inspect", *inputs, "--json"]),
            Job("check alone", [*check, "--no-remedies", "--no-rating"]),
            Job("with rating", [*check, "--no-remedies"], 10),
            Job("and remedies", check, 20),
        ]
        all_met = compare(jobs, options.runs)
        if options.meshing:
            meshing, _ = measure(Job("meshing", [sys.executable, "-c", MESH_ONLY, model]))
            print(f"IfcOpenShell meshes the model in {meshing:.1f} s, on one core. As a multiple of our time:")
            for job in jobs[-2:]:
                print(f"{job.name:16}{meshing / measure(job)[0]:8.1f}")
        return int(not all_met)


if __name__ == "__main__":
    sys.exit(main())

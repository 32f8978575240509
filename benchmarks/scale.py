"""How the whole check grows: with a viaduct of ten times the bridge, and with a model that is mostly other things."""

import argparse
import json
import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from benchmarks.speed import BRIDGECHECK, SAMPLE, Job, compare, compile_sources
from benchmarks.town import padded
from benchmarks.viaduct import viaduct
from sample_models import Style, export, jrc_bridge

MOST_TIMES, MOST_MEGABYTES = 12, 2000


def write_models(folder: Path, times: int, megabytes: float) -> list[Path]:
    bridge, long = (export(design, Style(girders="plates"))[0] for design in (jrc_bridge(), viaduct(times)))
    texts = {"bridge.ifc": bridge, "viaduct.ifc": long, "padded.ifc": padded(bridge, megabytes)}
    for name, text in texts.items():
        (folder / name).write_bytes(text.encode("ascii"))
    return [folder / name for name in texts]


def check_of(model: Path, flags: list[str], *targets: float) -> Job:
    options: list[str | Path] = ["--criteria", SAMPLE.with_suffix(".toml"), "--out", model.with_suffix(""), *flags]
    return Job(model.stem, [BRIDGECHECK, "check", model, *options], *targets)


def checks_of(model: Path) -> Any:
    return json.loads((model.with_suffix("") / "results.json").read_bytes())["checks"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--times", type=int, default=10, help="how many bridges make the viaduct")
    parser.add_argument("--megabytes", type=float, default=200, help="of the padded model")
    parser.add_argument("--runs", type=int, default=1)
    options = parser.parse_args()
    if min(options.runs, options.times) < 1:
        parser.error("--runs and --times must be at least 1")
    compile_sources()
    with tempfile.TemporaryDirectory() as scratch:
        with ProcessPoolExecutor(1) as pool:  # a child's peak memory would count ours, had we built them here
            models = pool.submit(write_models, Path(scratch), options.times, options.megabytes).result()
        bridge, _, in_town = models
        sizes = ", ".join(f"{model.stem} {model.stat().st_size / 1e6:.1f} MB" for model in models)
        print(f"{sizes}: median of {options.runs} runs on {os.cpu_count()} cores")
        all_met = True
        for flags in (["--no-remedies"], []):
            print(f"\ncheck {' '.join(flags) or 'by default'}", flush=True)
            larger = [check_of(model, flags, MOST_TIMES, MOST_MEGABYTES) for model in models[1:]]
            all_met &= compare([check_of(bridge, flags), *larger], options.runs)
            is_same = checks_of(in_town) == checks_of(bridge)
            print(f"The padded model gives {'the same' if is_same else 'OTHER'} checks.")
            all_met &= is_same
    return int(not all_met)


if __name__ == "__main__":
    sys.exit(main())

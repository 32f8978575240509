"""The files that a check writes."""

from collections.abc import Iterator
from datetime import datetime
from functools import partial
from itertools import count
from pathlib import Path, PurePath

from bridgecheck._inputs import Inputs
from bridgecheck._outputs.csv_file import csv_bytes
from bridgecheck._outputs.files import same_file, write_all
from bridgecheck._outputs.json_file import json_text
from bridgecheck._outputs.junit import junit_xml
from bridgecheck._outputs.tables import bearing_rows, check_rows, precamber_rows
from bridgecheck._process import meanwhile
from bridgecheck._record.numbers import Record
from bridgecheck._report.check import report_html
from bridgecheck_core.exchange.table import table_rows
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.results import Results
from bridgecheck_ifc.write.bcf import bcf_issues
from bridgecheck_ifc.write.bcf.archive import is_replaceable
from bridgecheck_ifc.write.checked_ifc import checked_ifc
from bridgecheck_ifc.write.property_sets import property_sets
from bridgecheck_ifc.write.viewpoints import Snapshots


def write_outputs(
    folder: Path, inputs: Inputs, results: Results, record: Record, drawn: Snapshots
) -> tuple[list[Path], Record]:
    """The paths, and what became of the topics."""
    scene, now = inputs.scene, datetime.now().astimezone()
    with meanwhile(partial(bcf_issues, results, scene, now, inputs.criteria, inputs.previous, drawn)) as made_issues:
        sets = property_sets(results, scene, record["version"], record["fingerprint"])
        names = _checked_names(folder, inputs)
        models = {name: checked_ifc(model, sets) for name, model in zip(names, scene.models, strict=True)}
        others = {
            "results.json": json_text(record).encode(),
            "checks.csv": csv_bytes(check_rows(record)),
            "junit.xml": junit_xml(record),
            "bearings.csv": csv_bytes(bearing_rows(record)),
            "precamber.csv": csv_bytes(precamber_rows(record)),
            _effects_name(folder, inputs): csv_bytes(table_rows(results.effects)),
            "report.html": report_html(record, results.bridge, now).encode(),
        }
        issues = made_issues()
    kept = _issues_to_keep(folder, inputs)
    files = {**models, **kept, "issues.bcf": issues.content, **others}
    read = list(inputs.paths)
    if inputs.previous and not same_file(inputs.previous.path, folder / "issues.bcf"):
        read.append(inputs.previous.path)
    return write_all(folder, files, read), {**issues.counts, "kept": next(iter(kept), None)}


def _issues_to_keep(folder: Path, inputs: Inputs) -> dict[str, bytes]:
    """The issues in the folder, under a free name, if replacing them might lose someone's work."""
    path = folder / "issues.bcf"
    try:
        if not path.is_file() or is_replaceable(content := path.read_bytes(), inputs.previous):
            return {}
        names = (f"issues-kept{f'-{number}' if number > 1 else ''}.bcf" for number in count(1))
        return {next(name for name in names if not (folder / name).exists()): content}
    except OSError as error:
        raise InputError(
            f"Nothing was written: {path} cannot be read: {error.strerror}. Choose another folder."
        ) from None


def _effects_name(folder: Path, inputs: Inputs) -> str:
    """An engineer may have edited ours where it lay, and given it back."""
    return "effects-2.csv" if any(same_file(folder / "effects.csv", path) for path in inputs.paths) else "effects.csv"


def _checked_names(folder: Path, inputs: Inputs) -> Iterator[str]:
    taken: set[str] = set()  # without case, as on Windows and macOS
    for model in inputs.scene.models:
        for number in count(1):
            name = f"{PurePath(model.name).stem}{f'-{number}' if number > 1 else ''}.checked.ifc"
            if name.casefold() not in taken and not any(same_file(folder / name, path) for path in inputs.paths):
                taken.add(name.casefold())
                yield name
                break

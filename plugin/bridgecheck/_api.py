"""The public functions. They import what they need when called, so that `--help` stays quick."""

from __future__ import annotations

import os
import pickle
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import ifcopenshell
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    from bridgecheck._inputs import Inputs
    from bridgecheck_core.model.results import Results
    from bridgecheck_ifc.write.viewpoints import Snapshots

FilePath: TypeAlias = "str | os.PathLike[str]"
Models: TypeAlias = "FilePath | ifcopenshell.file | Iterable[FilePath | ifcopenshell.file]"
Progress: TypeAlias = Callable[[str], None]


class Result:
    """What `check` returns. Its data are plain copies, with the keys of results.json.

    It can be pickled, for another process with the same version of bridgecheck.
    """

    __slots__ = ("_inputs", "_issues", "_record", "_results", "_snapshots")

    def __init__(self, inputs: Inputs, results: Results, snapshots: Snapshots | None = None, /) -> None:
        """Private: get a Result from `check`."""
        from bridgecheck._record.results import results_record

        self._inputs, self._results, self._snapshots = inputs, results, snapshots or {}
        self._issues: dict[str, Any] | None = None
        self._record = results_record(results, inputs.scene, inputs.criteria)

    def __repr__(self) -> str:
        return f"<bridgecheck.Result: {self.status}, {len(self._record['checks'])} checks>"

    def __bool__(self) -> bool:
        # Otherwise `if bridgecheck.check(...)` would pass every bridge.
        raise TypeError('A Result is neither true nor false. Test result.status == "pass".')

    @property
    def status(self) -> str:
        """One of "pass", "fail" and "incomplete"."""
        return self._record["status"]

    @property
    def checks(self) -> list[dict[str, Any]]:
        """One for each check of each piece of a member."""
        return _copy(self._record["checks"])

    @property
    def assumptions(self) -> list[dict[str, Any]]:
        """What the model and the criteria left open, and what was taken instead."""
        return _copy(self._record["assumptions"])

    @property
    def issues(self) -> dict[str, Any] | None:
        """What became of the BCF topics when the outputs were last written. None until then."""
        return _copy(self._issues)

    def to_dict(self) -> dict[str, Any]:
        """The content of results.json."""
        return _copy(self._record)

    def write(self, folder: FilePath) -> list[Path]:
        """Write the checked IFC files, the BCF, JSON and CSV files and the report, all or none, and return their paths.

        Raises InputError if the folder cannot be written.
        """
        from bridgecheck._outputs.check import write_outputs

        paths, self._issues = write_outputs(Path(folder), self._inputs, self._results, self._record, self._snapshots)
        return paths

    def write_into(self, model: ifcopenshell.file) -> None:
        """Put the property sets of the checked IFC into an open model, in place of earlier ones: all or none.

        Elements are matched by GlobalId, and InputError is raised if none is. The edits join the model's transaction.
        """
        from bridgecheck_ifc.write.open_file import write_into

        write_into(model, self._results, self._inputs.scene, self._record["version"], self._record["fingerprint"])

    def meshes(self) -> list[dict[str, Any]]:
        """The guid, name, roles, vertices, triangles and lines of each element, in the coordinates of `point_m`."""
        from bridgecheck._geometry import meshes

        return meshes(self._inputs.bridge, self._inputs.scene)

    def girder_points(self, girder: str, x_m: ArrayLike) -> NDArray[np.float64]:
        """(n, 3): the top of the named girder's steel at each `x_m`, in the coordinates of `point_m`."""
        from bridgecheck._geometry import girder_points

        return girder_points(self._inputs.bridge, girder, x_m)


def _copy(plain: Any) -> Any:
    return pickle.loads(pickle.dumps(plain))  # many times as fast as deepcopy


def check(
    models: Models,
    criteria: FilePath | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    code: str | None = None,
    inspection: FilePath | None = None,
    bridge: int | None = None,
    previous: FilePath | None = None,
    bcf_version: str | None = None,
    remedies: bool = True,
    rating: bool = True,
    out: FilePath | None = None,
    progress: Progress | None = None,
) -> Result:
    """Recognise, analyse and verify a bridge. Raises InputError for input that cannot be used.

    models: a path or an open ifcopenshell file, or several that together are one bridge. None is changed.
    criteria: the path of a criteria file.
    overrides: values by "table.key", which count as if they stood in that file.
    code: the design code, instead of the one in the criteria.
    inspection: the path of an inspection table, instead of the one in the criteria.
    bridge: which of several bridges in the models, from 1.
    previous: the path of an earlier BCF file, whose topics are carried on.
    bcf_version: "2.1" or "3.0", instead of the one in the criteria.
    remedies: whether to search for a change that mends each failure.
    rating: whether to find the factor on traffic that the bridge can carry.
    out: a folder for the outputs. Without it, nothing is written.
    progress: called with a few words before each step. An exception that it raises ends the run.
    """
    from bridgecheck._inputs import load_inputs

    inputs = load_inputs(
        models,
        criteria,
        overrides=overrides,
        code=code,
        inspection=inspection,
        bridge=bridge,
        previous=previous,
        bcf_version=bcf_version,
        progress=progress,
        is_for_check=True,
    )
    from bridgecheck._findings import findings  # only now, so that a second process can read meanwhile

    result = Result(inputs, *findings(inputs, progress, rating=rating, remedies=remedies))
    if out is not None:
        if progress:
            progress("Writing the results")
        result.write(out)
    return result


def compare(
    models: Models,
    criteria: FilePath | None = None,
    *,
    codes: Iterable[str],
    inspection: FilePath | None = None,
    overrides: Mapping[str, Any] | None = None,
    bridge: int | None = None,
    out: FilePath | None = None,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Verify a bridge under two or more of `CODES`, and return comparison.json. Other arguments as for `check`."""
    from bridgecheck._compare.comparison import comparison
    from bridgecheck._compare.runs import distinct_codes, record_under
    from bridgecheck._inputs import load_inputs

    codes = distinct_codes(codes)
    inputs = load_inputs(models, criteria, overrides=overrides, inspection=inspection, bridge=bridge, progress=progress)
    found = comparison([record_under(code, inputs, progress) for code in codes])
    if out is not None:
        from bridgecheck._compare.outputs import write_comparison

        if progress:
            progress("Writing the results")
        write_comparison(Path(out), found, inputs.paths)
    return found


def rate(
    models: Models,
    criteria: FilePath | None = None,
    *,
    vehicle: FilePath,
    overrides: Mapping[str, Any] | None = None,
    code: str | None = None,
    inspection: FilePath | None = None,
    bridge: int | None = None,
    out: FilePath | None = None,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Find where the vehicles in a TOML file may cross, and return rating.json. Other arguments as for `check`."""
    from bridgecheck._inputs import load_inputs
    from bridgecheck._outputs.files import write_all
    from bridgecheck._outputs.json_file import json_text
    from bridgecheck._record.rating import passages_record
    from bridgecheck_core.members.unverified import out_of_scope
    from bridgecheck_core.rating.vehicles import passages, read_vehicles
    from bridgecheck_core.rule_sets import rule_set

    path = Path(vehicle)
    vehicles = read_vehicles(path)
    inputs = load_inputs(
        models, criteria, overrides=overrides, code=code, inspection=inspection, bridge=bridge, progress=progress
    )
    found = passages(inputs.bridge, inputs.criteria, vehicles, path.name, progress or (lambda step: None))
    left_out = out_of_scope(rule_set(inputs.criteria.code).out_of_scope, inputs.bridge, is_railway=False)
    record = passages_record(found, inputs.bridge, inputs.criteria.code, left_out)
    if out is not None:
        write_all(Path(out), {"rating.json": json_text(record).encode()}, [*inputs.paths, path.absolute()])
    return record


def inspect(
    models: Models,
    criteria: FilePath | None = None,
    *,
    inspection: FilePath | None = None,
    bridge: int | None = None,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """The bridge as understood, without verifying it: the `bridge` object of results.json. Arguments as for `check`."""
    from bridgecheck._inputs import load_inputs
    from bridgecheck._record.bridge import bridge_record

    inputs = load_inputs(models, criteria, inspection=inspection, bridge=bridge, progress=progress)
    return bridge_record(inputs.bridge, inputs.scene, inputs.criteria)


def init(
    models: Models,
    out: FilePath,
    bridge: int | None = None,
    *,
    inspection: FilePath | None = None,
    progress: Progress | None = None,
) -> Path:
    """Write a commented criteria file for a bridge, and return its path. Raises InputError, also if `out` exists.

    inspection: where to write an empty inspection table as well. It must not exist either.
    """
    from bridgecheck._criteria_template import criteria_template
    from bridgecheck._inputs import load_inputs
    from bridgecheck._outputs.csv_file import csv_bytes
    from bridgecheck._outputs.files import write_new
    from bridgecheck_core.exchange.inspection import empty_table

    inputs = load_inputs(models, None, bridge=bridge, progress=progress)
    write_new(Path(out), criteria_template(inputs.bridge, inputs.scene).encode())
    if inspection is not None:
        try:
            write_new(Path(inspection), csv_bytes(empty_table(inputs.bridge)), "--inspection")
        except BaseException:
            Path(out).unlink()
            raise
    return Path(out)

"""The command line. As a module it is private."""

import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

import bridgecheck
from bridgecheck._errors import unexpected
from bridgecheck._outputs.files import write_all
from bridgecheck._outputs.json_file import json_text
from bridgecheck._process import tune_process
from bridgecheck._terminal.console import emit, legible, progress_line

_EXIT_CODES = {"pass": 0, "fail": 1, "incomplete": 3}
_REFUSED = 2
_INTERRUPTED = 130
_RESULTS = Path("bridgecheck-results")
_SAMPLE = Path(__file__).parent / "sample" / "jrc-twin-girder.ifczip"
# A paragraph that starts with a backspace keeps its lines.
_CODES = "\b\nDesign codes:\n" + "\n".join(
    textwrap.fill(text, 76, initial_indent=f"  {name:16}", subsequent_indent=" " * 18)
    for name, text in bridgecheck.CODES.items()
)

Models = Annotated[
    list[Path], typer.Argument(metavar="MODEL.ifc", help="One or more IFC files that together are one bridge.")
]
CriteriaFile = Annotated[
    Path | None, typer.Option("--criteria", metavar="FILE", help="Loads, and facts that the model lacks. See init.")
]
InspectionFile = Annotated[
    Path | None, typer.Option("--inspection", metavar="FILE", help="A CSV table of the condition. See init.")
]
BridgeNumber = Annotated[int | None, typer.Option("--bridge", metavar="N", help="Which of several bridges, from 1.")]
Code = Annotated[str | None, typer.Option(metavar="NAME", help="The design code, instead of the one in the criteria.")]
Remedies = Annotated[bool, typer.Option(help="Search for a change that mends each failure.")]
Rating = Annotated[bool, typer.Option(help="Find the factor on traffic that the bridge can carry.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print it as JSON.")]
Folder = Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder for the results.")]

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def main() -> None:
    tune_process(has_spare_cores=True)
    app(prog_name="bridgecheck")


@contextmanager
def _guarded() -> Iterator[None]:
    """Python and typer exit with 1 on an error, which here would mean that a check fails."""
    try:
        yield
    except KeyboardInterrupt:
        _complain("Interrupted.")
        raise SystemExit(_INTERRUPTED) from None
    except Exception as error:
        _explain(error)
        raise SystemExit(_REFUSED) from None


def _explain(error: Exception) -> None:
    _complain(str(error) if isinstance(error, bridgecheck.InputError) else unexpected(error))


def _complain(message: str) -> None:
    lines = [legible(line, sys.stderr) for line in message.split("\n")]
    emit("bridgecheck: " + "\n".join(lines) + "\n", sys.stderr)


def _say(line: str) -> None:
    emit(legible(line, sys.stdout) + "\n", sys.stdout)


def _show_version(wanted: bool) -> None:
    if wanted:
        emit(f"bridgecheck {bridgecheck.__version__}\n", sys.stdout)
        raise typer.Exit


@app.callback(epilog=_CODES)
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Verify a steel or composite bridge to the Eurocodes, straight from its IFC model.

    Exit codes: 0 pass, 1 fail, 3 incomplete, 2 no verdict.
    """


@app.command(epilog=_CODES)
def check(
    models: Models,
    criteria: CriteriaFile = None,
    code: Code = None,
    bridge: BridgeNumber = None,
    previous: Annotated[
        Path | None, typer.Option(metavar="ISSUES.bcf", help="Earlier issues, to update, close and reopen.")
    ] = None,
    bcf_version: Annotated[str | None, typer.Option(metavar="VERSION", help="2.1, the default, or 3.0.")] = None,
    remedies: Remedies = True,
    rating: Rating = True,
    inspection: InspectionFile = None,
    out: Folder = _RESULTS,
    watch: Annotated[bool, typer.Option("--watch", help="Check again whenever an input is saved.")] = False,
) -> None:
    """Verify a bridge, and write IFC, BCF, JSON, CSV and a report."""

    def once(earlier: Path | None) -> str:
        with progress_line() as progress:
            result = bridgecheck.check(
                models,
                criteria,
                code=code,
                bridge=bridge,
                inspection=inspection,
                previous=earlier,
                bcf_version=bcf_version,
                remedies=remedies,
                rating=rating,
                progress=progress,
            )
            if progress:
                progress("Writing the results")
            written = result.write(out)
        from bridgecheck._terminal.bridge import print_check

        print_check(result.to_dict(), written, result.issues or {})
        return result.status

    with _guarded():
        if not watch:
            raise SystemExit(_EXIT_CODES[once(previous)])
        from bridgecheck._watch import saves

        issues, has_written = out / "issues.bcf", False
        for _ in saves([*models, *filter(None, [inspection])], criteria):
            try:
                once(issues if has_written and issues.exists() else previous)
                has_written = True
            except Exception as error:
                _explain(error)
                _complain(f"Any results in {out} are those of an earlier run.")
            emit("\nWaiting for the next save. Press Ctrl+C to stop.\n\n", sys.stdout)


@app.command(epilog=_CODES)
def batch(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="The folder of models, with its sub-folders.")],
    criteria: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The criteria of each bridge that has none of its own.")
    ] = None,
    code: Code = None,
    remedies: Remedies = False,
    rating: Rating = True,
    jobs: Annotated[int | None, typer.Option(metavar="N", min=1, help="Bridges at once. Default: one a core.")] = None,
    timeout: Annotated[int, typer.Option(metavar="SECONDS", min=1, max=10**6, help="The time for one bridge.")] = 1800,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    out: Folder = _RESULTS,
) -> None:
    """Verify every bridge in a folder, and rank them. Run it again to resume, or to check what has changed.

    Exit codes: 0 all pass, 1 one fails, 3 one is incomplete or has no verdict, 2 the run could not go on.
    """
    with _guarded():
        from bridgecheck._batch.job import Options
        from bridgecheck._batch.pools import cluster_pool, local_pool
        from bridgecheck._batch.rows import overall
        from bridgecheck._batch.run import Batch
        from bridgecheck._batch.stock import bridges_in
        from bridgecheck._batch.summary import NAMES
        from bridgecheck._terminal.stock import print_stock
        from bridgecheck_core.rule_sets import rule_set

        if code is not None:
            rule_set(code)  # refuses an unknown one
        if jobs and scheduler is not None:
            raise bridgecheck.InputError("On a cluster, each thread of a worker takes a bridge. Leave out --jobs.")
        entries, options = bridges_in(folder, criteria, out), Options(code, remedies, rating, timeout)
        with progress_line() as progress:
            stock = Batch(entries, options, out, progress or (lambda step: None))
            stock.run(local_pool(jobs) if scheduler is None else cluster_pool(scheduler))
        print_stock(stock.rows, stock.skipped, [out / name for name in NAMES])
    raise SystemExit(_EXIT_CODES[overall(stock.rows)])


@app.command(epilog=_CODES)
def compare(
    models: Models,
    code: Annotated[list[str] | None, typer.Option(metavar="NAME", help="A design code. Give two or more.")] = None,
    criteria: CriteriaFile = None,
    bridge: BridgeNumber = None,
    inspection: InspectionFile = None,
    out: Folder = _RESULTS,
) -> None:
    """Verify a bridge under several design codes, side by side.

    The exit code is that of the worst verdict.
    """
    with _guarded():
        from bridgecheck._compare.outputs import NAMES
        from bridgecheck._terminal.changes import print_comparison

        with progress_line() as progress:
            found = bridgecheck.compare(
                models, criteria, codes=code or (), inspection=inspection, bridge=bridge, out=out, progress=progress
            )
        print_comparison(found, [out / name for name in NAMES])
    raise SystemExit(_EXIT_CODES[found["status"]])


@app.command(epilog=_CODES)
def rate(
    models: Models,
    vehicle: Annotated[Path, typer.Option(metavar="FILE", help="One or more abnormal vehicles, in TOML.")],
    criteria: CriteriaFile = None,
    code: Code = None,
    inspection: InspectionFile = None,
    bridge: BridgeNumber = None,
    out: Folder = _RESULTS,
) -> None:
    """Find whether abnormal vehicles may cross, and in which lane.

    Exit codes: 0 each may cross in some lane, 1 one may not, 3 one is not shown to be safe, 2 no verdict.
    """
    with _guarded():
        from bridgecheck._terminal.passages import print_passages

        with progress_line() as progress:
            found = bridgecheck.rate(
                models,
                criteria,
                vehicle=vehicle,
                code=code,
                inspection=inspection,
                bridge=bridge,
                out=out,
                progress=progress,
            )
        print_passages(found, [out / "rating.json"])
    raise SystemExit(_EXIT_CODES[found["status"]])


@app.command()
def inspect(
    models: Models,
    criteria: CriteriaFile = None,
    bridge: BridgeNumber = None,
    inspection: InspectionFile = None,
    as_json: AsJson = False,
    svg: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw plan, elevation and cross-section.")] = None,
) -> None:
    """Show what was recognised, and what is missing."""
    with _guarded():
        from bridgecheck._inputs import load_inputs
        from bridgecheck._record.bridge import bridge_record

        with progress_line() as progress:
            inputs = load_inputs(models, criteria, inspection=inspection, bridge=bridge, progress=progress)
        record = bridge_record(inputs.bridge, inputs.scene, inputs.criteria)
        if svg:
            from bridgecheck._drawing.sheet import drawing_sheet

            write_all(svg.parent, {svg.name: drawing_sheet(inputs.bridge).encode()}, inputs.paths)
        if as_json:
            emit(json_text(record), sys.stdout)
            return
        from bridgecheck._terminal.bridge import print_inspection
        from bridgecheck._terminal.page import print_written

        print_inspection(record)
        if svg:
            print_written([svg])


@app.command()
def init(
    models: Models,
    bridge: BridgeNumber = None,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to write. It must not exist.")] = Path(
        "criteria.toml"
    ),
    inspection: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write an empty inspection table too.")
    ] = None,
) -> None:
    """Write a commented criteria file for a bridge."""
    with _guarded():
        with progress_line() as progress:
            bridgecheck.init(models, out, bridge, inspection=inspection, progress=progress)
        _say(f"Wrote {out}. Edit it, then give it to check with --criteria.")
        if inspection:
            _say(f"Wrote {inspection}. Fill it in, then give it with --inspection.")


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD.json", help="The results.json of the earlier run.")],
    new: Annotated[Path, typer.Argument(metavar="NEW.json", help="That of the later run.")],
    as_json: AsJson = False,
) -> None:
    """Show what changed between two runs."""
    with _guarded():
        from bridgecheck._diff.difference import difference
        from bridgecheck._diff.stored import stored_results
        from bridgecheck._terminal.changes import print_difference

        found = difference(stored_results(old), stored_results(new))
        if as_json:
            emit(json_text(found), sys.stdout)
        else:
            print_difference(found)


@app.command()
def demo(out: Folder = _RESULTS) -> None:
    """Check the sample: a twin-girder bridge of three spans."""
    check([_SAMPLE], _SAMPLE.with_suffix(".toml"), out=out)

import csv
import io
import json
import re

import pytest
from lxml import html

import bridgecheck
from bridgecheck._compare.comparison import comparison
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.rule_sets.rule_set import RuleSet
from bridgecheck_ifc.load import load_bridge
from tests.manual.tables import ROOT
from tests.plugin.test_record import kinds
from tests.plugin.test_report_in_browser import browser, column, visit  # noqa: F401
from tests.rule_sets.toy import TOY

BOTH = ("--code", "eurocode", "--code", "toy")
NUMBERS = ("status", "utilisation", "demand", "resistance", "x_m", "clause")


@pytest.fixture(scope="module")
def record(model):
    return bridgecheck.check(model, remedies=False, rating=False).to_dict()


@pytest.fixture
def compared(record):
    """Each argument is one code's checks, as changes to a girder's shear check."""
    shear = next(check for check in record["checks"] if check["id"] == "girder.shear")
    shear = shear | {"status": "pass", "utilisation": 0.5, "demand": 50.0, "resistance": 100.0, "extent_m": [0, 14]}

    def compare(*codes, statuses=("pass",) * 3):
        return comparison(
            [
                record | {"code": name, "status": status, "checks": [shear | changes for changes in checks]}
                for name, status, checks in zip("abc", statuses, codes, strict=False)
            ]
        )

    return compare


def statuses(each):
    return [outcome["status"] for outcome in each["results"].values()]


@pytest.mark.parametrize("overrides", [{}, {"materials.steel": "S690QL"}], ids=["as modelled", "S690"])
def test_each_code_gets_what_check_gives_it_from_one_reading(overrides, model, monkeypatch):
    readings = []
    monkeypatch.setattr("bridgecheck_ifc.load.load_bridge", lambda *given: readings.append(1) or load_bridge(*given))
    found = bridgecheck.compare(model, codes=bridgecheck.CODES, overrides=overrides)
    assert len(readings) == 1
    for code in found["codes"]:
        name = code["code"]
        alone = bridgecheck.check(model, code=name, overrides=overrides, remedies=False, rating=False).to_dict()
        assert all(code[key] == alone[key] for key in ("status", "fingerprint", "assumptions"))
        made = (each | each["results"][name] for each in found["checks"])
        ours, theirs = (
            {
                (each["id"], each["member"], *map(each.get, NUMBERS))
                for each in checks
                if each["status"] != "out_of_scope"
            }
            for checks in (made, alone["checks"])
        )
        assert ours == theirs
    if overrides:
        first, second, *_ = statuses(next(each for each in found["checks"] if each["id"] == "girder.bending"))
        assert (first, second) == ("not_checked", "pass")


@pytest.mark.parametrize(
    ("changes", "change", "cause"),
    [
        ({"utilisation": 0.505, "clause": "B"}, "none", None),
        ({"utilisation": 0.6, "demand": 60.0}, "utilisation", "loads"),
        ({"utilisation": 0.6, "demand": 60.0, "clause": "B"}, "utilisation", "demand"),
        ({"utilisation": 0.625, "resistance": 80.0}, "utilisation", "factors"),
        ({"utilisation": 2.0, "resistance": 25.0, "status": "fail", "clause": "B"}, "verdict", "clause"),
        ({"utilisation": 0.25, "resistance": 200.0, "clause": "B", "combination": ""}, "utilisation", "clause"),
        (
            {"utilisation": 0.2, "resistance": 50.0, "clause": "B", "combination": "C"},
            "utilisation",
            "clause_and_loads",
        ),
        ({"utilisation": None, "resistance": None, "status": "not_checked"}, "verdict", "validity"),
        ({"status": "provisional"}, "verdict", "validity"),
    ],
)
def test_what_changes_and_why(changes, change, cause, compared):
    (check,) = compared([{}], [changes])["checks"]
    assert (check["change"], check["results"]["a"]["cause"], check["results"]["b"]["cause"]) == (change, None, cause)


def test_an_interaction_does_not_claim_that_its_resistance_is_the_same(compared):
    ratio = {"unit": "", "resistance": 1.0}
    assert compared([ratio], [ratio | {"utilisation": 0.7}])["checks"][0]["results"]["b"]["cause"] == "factors"


@pytest.mark.parametrize(("status", "change"), [("pass", "scope"), ("fail", "verdict"), ("not_checked", "verdict")])
def test_a_check_that_a_code_does_not_make_is_never_a_pass(status, change, compared):
    found = compared([], [{"status": status}], [])
    for each in (*found["checks"], *found["members"]):
        assert (statuses(each), each["change"]) == (["out_of_scope", status, "out_of_scope"], change)
        assert each["results"]["a"]["utilisation"] is None
    assert [code["counts"]["out_of_scope"] for code in found["codes"]] == [1, 0, 1]


def test_a_member_counts_the_checks_that_a_code_leaves_out(compared):
    (member,) = compared([{}, {"id": "girder.fatigue", "status": "fail", "utilisation": 1.2}], [{}])["members"]
    assert member["results"] == {
        "a": {"status": "fail", "utilisation": 1.2, "check": "girder.fatigue", "out_of_scope": 0},
        "b": {"status": "pass", "utilisation": 0.5, "check": "girder.shear", "out_of_scope": 1},
    }


def test_a_check_that_governs_a_little_further_on_is_still_in_scope(compared):
    stiffener = {"id": "stiffener.strength", "extent_m": None}
    found = compared([stiffener | {"x_m": 1.0}], [stiffener | {"x_m": 1.1, "status": "fail"}])
    assert {tuple(statuses(each)) for each in (*found["checks"], *found["members"])} == {("pass", "fail")}


def test_pieces_that_one_code_divides_are_each_compared_with_the_whole(compared):
    halves = [{"extent_m": [0, 7]}, {"extent_m": [7, 14], "status": "fail", "utilisation": 1.1}]
    found = compared([{}], halves, [{"x_m": 9.0}])
    assert sorted(map(statuses, found["checks"])) == [["pass", "fail", "pass"], ["pass", "pass", "pass"]]


@pytest.mark.parametrize(
    "verdicts", [("pass", "pass", "pass"), ("pass", "incomplete", "incomplete"), ("incomplete", "fail", "fail")]
)
def test_the_status_is_the_worst_verdict(verdicts, compared):
    *given, worst = verdicts
    assert {compared([{}], [{}], statuses=order)["status"] for order in (given, given[::-1])} == {worst}


def test_the_command_shows_what_changes_verdict_and_its_clause(run, model, offer, tmp_path):
    offer("toy", TOY)
    code, out, error = run("compare", model, *BOTH, "--out", "both")
    assert (code, error) == (1, "")
    assert re.search(r"slab +slab +\d\.\d+ \w+ +out of scope", out)
    assert re.search(r"- girder.shear, G.*\n.*pass +EN 1993-1-5:2006 5.2.\n.*fail +Toy 1.1. Another clause", out)
    assert re.search(r"FAIL under toy: \d+ fail, .* out of scope.\n  The toy rules.", out)

    folder = tmp_path / "both"
    assert sorted(path.name for path in folder.iterdir()) == ["comparison.csv", "comparison.html", "comparison.json"]
    stored = json.loads((folder / "comparison.json").read_bytes(), parse_constant=pytest.fail)
    assert stored == bridgecheck.compare(model, codes=["eurocode", "toy"])
    assert stored["format"] == 1
    manual = "".join((ROOT / "docs" / page).read_text("utf-8") for page in ("rule-sets.md", "outputs.md"))
    keys = {path.rsplit(".", 1)[-1].strip("[]") for path in kinds(stored)} - {"", "toy"}
    assert keys - set(re.findall(r"`(\w+)`", manual)) == set()

    *rows, _, note = csv.DictReader(io.StringIO((folder / "comparison.csv").read_text("utf-8-sig")))
    assert [[row["eurocode status"], row["toy status"]] for row in rows] == list(map(statuses, stored["checks"]))
    assert (note["id"], note["toy status"], note["toy reason"]) == ("note", "fail", "The toy rules.")


def test_names_stay_text_and_an_incomplete_comparison_exits_with_3(run, poor_model, offer, tmp_path):
    offer("toy", RuleSet())
    code, out, _ = run("compare", poor_model, *BOTH, "--out", ".")
    assert code == 3
    assert "[bold]" in out and "\x1b" not in out
    assert "Missing facts" in out
    page = html.fromstring((tmp_path / "comparison.html").read_text("utf-8"))
    assert len(page.findall(".//script")) == 1
    assert "<script>[bold]" in page.findtext(".//h1") and "{{7*7}}" in page.findtext(".//h1")


@pytest.mark.parametrize(
    ("codes", "message"),
    [
        ((), "at least two different"),
        (("eurocode",), "at least two different"),
        (("eurocode", "eurocode"), "at least two different"),
        (("eurocode", "aashto"), 'no design code "aashto"'),
    ],
)
def test_codes_are_refused_before_the_model_is_read(codes, message, run, tmp_path):
    code, out, error = run("compare", "absent.ifc", *(word for code in codes for word in ("--code", code)))
    assert (code, out, list(tmp_path.iterdir())) == (2, "", [])
    assert message in error and '"sci-simplified"' in error


def test_one_name_is_not_taken_for_a_list_of_letters():
    with pytest.raises(InputError, match="at least two different"):
        bridgecheck.compare("absent.ifc", codes="eurocode")


def test_a_refusal_under_one_code_names_it(model, offer):
    def refuse(*_):
        raise InputError("No.")

    offer("toy", RuleSet(basis=refuse))
    with pytest.raises(InputError, match='Under "toy": No'):
        bridgecheck.compare(model, codes=["toy", "eurocode"])


def test_the_files_are_written_all_or_none(model, offer, tmp_path):
    offer("toy", TOY)
    (tmp_path / "comparison.html").mkdir()
    with pytest.raises(InputError, match="Nothing was written"):
        bridgecheck.compare(model, codes=["eurocode", "toy"], out=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["comparison.html"]


def test_the_report_filters_sorts_and_opens_in_a_browser(visit, model, offer, tmp_path):  # noqa: F811
    offer("toy", TOY)
    bridgecheck.compare(model, codes=["eurocode", "toy"], out=tmp_path)
    address = (tmp_path / "comparison.html").as_uri()
    page = visit(address)
    page.select_option("[name=change]", "verdict")
    assert set(column(page, 2)) == {"segment", "slab"}
    assert {cell.strip("0123456789. ") for cell in column(page, 6)} == {"fail", "out of scope"}
    page.select_option("[name=change]", "")
    page.click("th[data-sort=used1]")
    used = [float(cell.split()[0]) for cell in column(page, 5)]
    assert used == sorted(used, reverse=True) != sorted(used)
    page.click("main .by-code a >> nth=0")
    page.click("#member-table > .open summary >> nth=0")
    assert "Toy 1.1" in page.inner_text("#member-table > .open")
    assert visit(address, width=390).evaluate("document.documentElement.scrollWidth") == 390

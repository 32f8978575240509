import json

import pytest

from bridgecheck._diff.checks import changed_checks
from bridgecheck._diff.difference import difference
from bridgecheck_core.model.details.railway import NOT_VERIFIED
from bridgecheck_core.model.pieces import piece_of


def check(status, utilisation=0.5, extent=(0, 10), member="G1", x=None):
    return {"id": "girder.shear", "member": member, "status": status, "utilisation": utilisation} | {
        "extent_m": extent,
        "x_m": x,
    }


def kinds(old, new):
    return [each["change"] for each in changed_checks(old, new)]


@pytest.fixture
def stored(tmp_path):
    def store(record, name="old.json", encoding="utf-8"):
        (tmp_path / name).write_text(json.dumps(record), encoding)
        return tmp_path / name

    return store


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        ("pass", "fail", "fails"),
        ("not_checked", "fail", "fails"),
        (None, "fail", "fails"),
        ("fail", "fail", "still_fails"),
        ("fail", "pass", "fixed"),
        ("provisional", "pass", "fixed"),
        ("fail", "not_checked", "unverified"),
        ("fail", "provisional", "unverified"),
        ("pass", "provisional", "unverified"),
        (None, "not_checked", "unverified"),
        ("fail", None, "gone"),
        ("not_checked", None, "gone"),
        ("pass", None, "dropped"),
        (None, "pass", "added"),
    ],
)
def test_only_a_pass_counts_as_fixed(old, new, kind):
    assert kinds(*([check(status)] if status else [] for status in (old, new))) == [kind]


def test_a_change_of_utilisation_shows_from_one_hundredth():
    assert [kinds([check("pass")], [check("pass", each)]) for each in (0.505, 0.52)] == [[], ["moved"]]


def test_a_failed_piece_that_is_split_is_compared_with_both_halves():
    halves = [check("pass", extent=(0, 6)), check("fail", 1.2, extent=(6, 10)), check("pass", extent=(10, 20))]
    assert kinds([check("fail", 1.4), check("pass", extent=(10, 20))], halves) == ["fixed", "still_fails"]


def test_pieces_of_other_members_and_neighbours_are_not_paired():
    assert kinds([check("fail", 2)], [check("pass", member="G2"), check("pass", extent=(10, 20))]) == [
        "gone",
        *["added"] * 2,
    ]


@pytest.mark.parametrize(
    ("first", "second", "is_shared"),
    [
        ((None, 7.5), (None, 7.6), True),
        ((None, 7.5), (None, 8.0), False),
        ((None, 7.5), ((0, 7.5), 1), True),
        (((0, 7.6), 1), ((7.5, 9), 8), False),
        ((None, None), (None, None), True),
        ((None, None), (None, 1.0), False),
    ],
)
def test_which_pieces_are_the_same(first, second, is_shared):
    one, other = piece_of("G1", *first), piece_of("G1", *second)
    assert one.shared_with(other) == other.shared_with(one)
    assert (one.shared_with(other) > 0) is is_shared and one.shared_with(one) == 1


def test_a_run_does_not_differ_from_itself(weak_result):
    record = weak_result.to_dict()
    found = difference(record, record)
    assert found["facts"] == [] and {each["change"] for each in found["checks"]} == {"still_fails"}
    assert found["assumptions"] == {"added": [], "removed": []}


def test_the_command_names_the_plate_and_the_checks(run, stored, weak_result):
    old, new = weak_result.to_dict(), weak_result.to_dict()
    segment = new["bridge"]["girders"][0]["segments"][0]
    segment["web_thickness_mm"] = 33
    shear = next(each for each in new["checks"] if each["id"] == "girder.shear" and each["status"] == "fail")
    shear.update(status="pass", utilisation=0.25)
    new["assumptions"].append({"text": "A [bold]\x1b[2J note."})
    files = stored(old, encoding="utf-16"), stored(new, "new.json", "utf-8-sig")
    code, out, error = run("diff", *files)
    words = " ".join(out.split())
    assert (code, error) == (0, "") and "\x1b" not in out
    assert "G1, web from -0.4 to 20.4 m" in words and "-> 33" in words and "A [bold]" in words
    assert "Now pass: 1 girder.shear G1 from -0.4 to 20.4 m" in words and "fail -> 0.250 pass" in words
    assert json.loads(run("diff", *files, "--json")[1]) == difference(old, new)


def test_a_changed_radius_is_shown(run, stored, records):
    code, out, _ = run("diff", stored(records[-1]), stored(records[0], "new.json"))
    assert code == 0 and "Radius (m)" in out


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda record: record.update(format=2), "format 2, which is newer"),
        (lambda record: record.pop("format"), 'no key "format"'),
        (lambda record: record["checks"][1].update(status="fine"), "checks[1].status is missing or of the wrong"),
        (lambda record: record["checks"][0].update(extent_m=[1]), "checks[0].extent_m"),
        (lambda record: record["checks"][0].update(utilisation=float("nan")), "checks[0].utilisation"),
        (lambda record: record["bridge"].pop("slab"), "bridge.slab"),
    ],
)
def test_a_damaged_record_is_refused_with_its_key(spoil, message, run, stored, result):
    record = result.to_dict()
    spoil(record)
    code, out, error = run("diff", stored(record), stored(result.to_dict(), "new.json"))
    assert (code, out) == (2, "") and "old.json" in error and message in error


@pytest.mark.parametrize("content", [None, b"", b'{"format": 1, "che', b"\xff\xfe\x00", b"[" * 100_000], ids=range(5))
def test_a_file_that_is_no_json_is_refused(content, run, tmp_path):
    if content is not None:
        (tmp_path / "old.json").write_bytes(content)
    code, _, error = run("diff", "old.json", "old.json")
    assert code == 2 and "old.json" in error and "Give a results.json" in error


def test_a_railways_caution_stands_beside_the_verdict(run, stored, result):
    road = result.to_dict()
    paths = stored(road), stored(road | {"out_of_scope": [NOT_VERIFIED]}, "new.json")
    assert run("diff", *paths)[1].endswith(f"{NOT_VERIFIED}\n")
    assert NOT_VERIFIED not in run("diff", *paths[::-1])[1]

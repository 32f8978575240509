"""What a modeller sees and takes away after one check."""

import json
import os
import zipfile
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.element
import numpy as np
from lxml import etree
from pytest import approx

from tests.blender.driver import FAR
from tests.blender.sidebar import sidebar

ROOT = Path(__file__).parents[2]
WEB, FAIL, PASSES = "G1 segment 1 web", "#ee7a2b", ("#cfe3f3", "#8dbde0", "#428cc4", "#0b4f8a")


def check_of(record, id, member):
    (found,) = [each for each in record["checks"] if (each["id"], each["member"]) == (id, member)]
    return found


def corners(obj):
    return np.array([obj.matrix_world @ vertex.co for vertex in obj.data.vertices])


def markups(path):
    with zipfile.ZipFile(path) as archive:
        return {
            name: etree.fromstring(archive.read(name)) for name in archive.namelist() if name.endswith("markup.bcf")
        }


def test_the_numbers_are_the_command_lines_and_come_from_the_bundled_wheel(checked, record):
    import bridgecheck

    assert Path(bridgecheck.__file__).is_relative_to(os.environ["BLENDER_USER_RESOURCES"])
    assert json.loads(json.dumps(checked.session.checked.result.to_dict())) == record
    assert record["status"] == "fail"


def test_the_members_come_in_near_the_origin_with_their_millimetres(checked, record):
    guids = {obj["bridgecheck_guid"] for obj in checked.objects if "bridgecheck_guid" in obj}
    assert guids == {each["guid"] for each in record["bridge"]["elements"]}
    web = corners(checked.objects[WEB])
    assert np.abs(web).max() < 30
    across = web @ [-np.sin(np.radians(30)), np.cos(np.radians(30)), 0]
    assert np.ptp(across) == approx(0.4 * 0.014, abs=1e-5)


def test_each_element_has_the_reports_colour_for_its_worst_check(checked, record):
    templates = ROOT / "plugin/bridgecheck/_report/templates"
    style = (templates / "report.css").read_text("utf-8") + (templates / "report.html").read_text("utf-8")
    assert all(code in style for code in (FAIL, *PASSES))
    seen = set()
    for obj in checked.objects:
        if checks := [each for each in record["checks"] if obj.get("bridgecheck_guid") in each["guids"]]:
            statuses, worst = {each["status"] for each in checks}, max(each["utilisation"] or 0 for each in checks)
            if statuses <= {"pass", "fail"}:
                expected = FAIL if "fail" in statuses else PASSES[np.searchsorted([0.5, 0.75, 0.9], worst)]
                assert checked.colour(obj.name) == expected, obj.name
                seen.add(expected)
    assert FAIL in seen and len(seen) > 1
    assert checked.viewport.shading.color_type == "OBJECT"
    assert checked.objects["Cube"].color[:] == (1, 1, 1, 1)


def test_colours_by_one_kind_of_check_by_role_and_as_they_were(checked, record):
    checked.options.kind = "girder.shear"
    sound = check_of(record, "girder.shear", "G2")["utilisation"]
    assert checked.colour(WEB) == FAIL
    assert checked.colour("G2 segment 1 web") == PASSES[np.searchsorted([0.5, 0.75, 0.9], sound)]
    assert checked.colour("G1 stiffener 1 left") == "#f2ece0"
    assert "Pass, to 0.50" in sidebar(checked)["Colours and Envelopes"]

    checked.options.colour_by = "ROLE"
    assert checked.colour(WEB) == checked.colour("G2 segment 1 web") != checked.colour("G1 stiffener 1 left")
    legend = sidebar(checked)["Colours and Envelopes"]
    assert "Girder Stiffener" in legend and "Pass" not in legend

    checked.options.colour_by = "OWN"
    assert {obj.color[:] for obj in checked.objects if obj.type == "MESH"} == {(1, 1, 1, 1)}
    assert checked.viewport.shading.color_type == "MATERIAL"


def test_a_click_on_a_finding_selects_frames_and_explains_it(checked, record):
    shear = check_of(record, "girder.shear", "G1")
    checked.options.statuses, checked.options.search = {"fail", "pass"}, "girder.shear"
    assert len(checked.options.rows) == 2
    checked.options.search = "GIRDER.shear g1"
    assert len(checked.options.rows) == 1
    checked.options.row = 0

    selected = list(checked.bpy.context.view_layer.objects.selected)
    assert {obj["bridgecheck_guid"] for obj in selected} == set(shear["guids"])
    points, view = np.vstack([corners(obj) for obj in selected]), checked.viewport.region_3d
    assert view.view_location[:] == approx((points.min(axis=0) + points.max(axis=0)) / 2, abs=0.01)
    assert 20 < view.view_distance < 40

    place, _ = checked.module("overlay").ringed
    assert (points.min(axis=0) < place).all() and (place < points.max(axis=0)).all()

    panels = sidebar(checked)
    numbers = (f"{np.ceil(1000 * shear['utilisation']) / 1000:.3f}", f"{shear['demand']:.0f} kN")
    for text in (*numbers, shear["clause"], shear["remedy"]["text"][:30]):
        assert text in panels["Findings"]
    assert shear["working"][0]["symbol"] in panels["Working"]
    assert "FAIL" in panels["Bridge Check"] and record["code_description"] in panels["Bridge Check"]
    assert len(panels) == 6


def test_a_railways_caution_stands_with_the_verdict(checked, monkeypatch):
    from bridgecheck_core.model.details.railway import NOT_VERIFIED  # of the wheel, once that is installed

    assert "NOT VERIFIED" not in sidebar(checked)["Bridge Check"]
    record = checked.session.checked.record
    monkeypatch.setitem(record, "out_of_scope", [*record["out_of_scope"], NOT_VERIFIED])
    assert NOT_VERIFIED in sidebar(checked)["Bridge Check"]


def test_the_selected_object_shows_its_own_results(checked):
    layer = checked.bpy.context.view_layer
    layer.objects.active = checked.objects["G2 segment 1 web"]
    shown = sidebar(checked)["Selected Object"]
    assert "Girder shear, G2" in shown and "G1" not in shown
    layer.objects.active = checked.objects["Cube"]
    assert "Select an element" in sidebar(checked)["Selected Object"]


def test_an_envelope_stands_over_its_girder_with_sagging_downwards(checked, record):
    checked.options.envelope, checked.options.girder = "M", "G1"
    shown, web = checked.module("overlay").shown, corners(checked.objects[WEB])
    assert shown.outline.min(axis=0)[:2] == approx(web.min(axis=0)[:2], abs=0.5)
    assert shown.outline.max(axis=0)[:2] == approx(web.max(axis=0)[:2], abs=0.5)
    lowest, text = shown.labels[0]
    assert text == f"{max(record['diagrams']['G1']['effects']['uls']['M_max_kNm']):.0f} kNm"
    assert web[:, 2].max() < lowest[2] == shown.outline[:, 2].min()
    checked.options.envelope = "V"
    assert checked.module("overlay").shown.labels[0][1].endswith(" kN")
    assert "Load case" in sidebar(checked)["Colours and Envelopes"]
    checked.options.envelope = "NONE"
    assert checked.module("overlay").handlers == []


def test_the_envelope_and_the_ring_are_drawn_by_blenders_gpu_module(checked, monkeypatch):
    """Without a window, only a render engine is given a context to draw in."""
    import gpu
    from mathutils import Matrix

    bpy, pictures = checked.bpy, []

    class Engine(bpy.types.RenderEngine):
        bl_idname, bl_label, bl_use_gpu_context = "DRAWS_ENVELOPE", "Envelope", True

        def render(self, _):
            picture = gpu.types.GPUOffScreen(64, 64)
            with picture.bind(), gpu.matrix.push_pop():
                buffer = gpu.state.active_framebuffer_get()
                buffer.clear(color=(0, 0, 0, 1))
                gpu.matrix.load_matrix(Matrix.Rotation(-np.pi / 2, 4, "X"))
                gpu.matrix.load_projection_matrix(Matrix.Scale(1 / 15, 4))
                checked.module("overlay").draw_shapes()
                pictures.append(buffer.read_color(0, 0, 64, 64, 4, 0, "UBYTE").to_list())
                buffer.clear(color=(0, 0, 0, 1))
                gpu.matrix.load_identity()
                gpu.matrix.load_projection_matrix(Matrix.Scale(1 / 40, 4))
                checked.module("overlay").draw_labels()
                pictures.append(buffer.read_color(0, 0, 64, 64, 4, 0, "UBYTE").to_list())
            picture.free()

    checked.options.envelope, checked.options.row = "M", 0
    monkeypatch.setattr(
        checked.module("overlay"), "location_3d_to_region_2d", lambda *_: (0.0, 0.0)
    )  # no viewport draws
    bpy.utils.register_class(Engine)
    bpy.context.scene.render.engine, bpy.context.scene.render.resolution_percentage = Engine.bl_idname, 1
    bpy.ops.render.render()
    bpy.utils.unregister_class(Engine)
    red, green, _, _ = np.moveaxis(np.array(pictures[0], int), 2, 0)
    assert (green[32:] > red[32:] + 10).sum() > 50
    assert not green[:30].any()
    ring = np.array(pictures[1])[:, :, 0]
    assert ring[32, 32 - 10] == ring[32 - 10, 32] == 255 and ring[30, 30] == 0


def test_the_report_is_opened(checked, monkeypatch):
    opened = []
    monkeypatch.setattr("webbrowser.open", opened.append)
    assert checked.press.open_report() == {"FINISHED"}
    assert opened == [checked.session.checked.output("report.html").as_uri()]
    assert "girder.shear" in checked.session.checked.output("report.html").read_text("utf-8")


def test_bcf_has_the_command_lines_topics_and_carries_on_comments(checked, command_line, tmp_path):
    checked.press.export_issues(filepath=str(tmp_path / "site"))
    path = tmp_path / "site.bcf"
    topics = markups(path)
    assert topics and set(topics) == set(markups(command_line / "issues.bcf"))
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = next(iter(topics))
    camera = etree.fromstring(members[name.replace("markup.bcf", "viewpoint.bcfv")]).find(".//CameraViewPoint")
    assert [float(each.text) for each in camera] == approx(FAR, abs=100)  # the model's, not Blender's

    comment = (
        '<Comment Guid="7c1f6a52-3b1e-4c55-9d0a-2f6e8b1a4c77"><Date>2025-03-01T12:00:00Z</Date>'
        "<Author>site</Author><Comment>Ask the fabricator</Comment></Comment>"
    )
    topics[name].find("Topic").addnext(etree.fromstring(comment))
    with zipfile.ZipFile(path, "w") as archive:
        for each, content in (members | {name: etree.tostring(topics[name])}).items():
            archive.writestr(each, content)
    checked.press.export_issues(filepath=str(path))
    checked.wait()
    assert "Ask the fabricator" in markups(path)[name].xpath("//Comment/Comment/text()")
    assert f"{len(topics)} still open" in sidebar(checked)["Bridge Check"]
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_that_is_no_bcf_is_not_replaced(checked, tmp_path):
    (path := tmp_path / "notes.bcf").write_text("notes")
    checked.press.export_issues(filepath=str(path))
    checked.wait()
    assert "notes.bcf" in checked.session.error
    assert path.read_text() == "notes"
    assert checked.press.export_issues(filepath=str(tmp_path / "absent" / "a.bcf")) == {"CANCELLED"}
    assert "a.bcf cannot be used" in checked.session.error


def test_the_saved_outputs_hold_the_property_sets(checked, command_line, record, tmp_path):
    checked.press.save_outputs(directory=str(tmp_path))
    checked.wait()
    assert {path.name for path in tmp_path.iterdir()} == {path.name for path in command_line.iterdir()}
    (path,) = tmp_path.glob("*.checked.ifc")
    assert path.read_bytes() == (command_line / path.name).read_bytes()
    model = ifcopenshell.open(path)
    web = ifcopenshell.util.element.get_psets(model.by_guid(checked.objects[WEB]["bridgecheck_guid"]))
    assert web["BridgeCheck_Result"]["Status"] == "fail"
    shear = check_of(record, "girder.shear", "G1")["utilisation"]
    assert web["BridgeCheck_Utilisation"]["girder_shear"] == approx(shear, abs=1e-3)

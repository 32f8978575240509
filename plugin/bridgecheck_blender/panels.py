"""The sidebar. It only shows the session: nothing is computed or changed here."""

from collections.abc import Iterable
from typing import Any, ClassVar

import bpy

from . import bonsai, colours, criteria, properties, swatches, view
from .findings import Finding
from .session import Checked, session
from .words import REVIEW, STATUSES, VERDICTS, cautions, lines, printable, rating_lines

_SIGNS = {"pass": "CHECKMARK", "fail": "CANCEL", "incomplete": "ERROR"}
_LETTER, _MARGINS, _ICON = 6.0, 62, 24  # in pixels
_MOST_OF_AN_OBJECT = 20


def _label(layout: Any, text: str, **icon: Any) -> None:
    layout.label(text=printable(text), translate=False, **icon)


def _letters(share: float = 1.0, less: int = 0) -> int:
    width = bpy.context.region.width / (bpy.context.preferences.system.ui_scale or 1)
    return int(((width - _MARGINS) * share - less) / _LETTER)


def _is_narrow() -> bool:
    """As the sidebar is until someone widens it."""
    return _letters() < 38


def _paragraph(layout: Any, text: str, icon: str = "NONE", share: float = 1.0) -> None:
    column = layout.column(align=True)
    column.scale_y = 0.8
    for number, line in enumerate(lines(text, _letters(share, 0 if icon == "NONE" else _ICON))):
        _label(column, line, icon="BLANK1" if number and icon != "NONE" else icon)


def _table(layout: Any, rows: Iterable[tuple[str, str]], share: float) -> None:
    column = layout.column(align=True)
    for name, value in (row for row in rows if row[1]):
        split = column.split(factor=share)
        left = split.column()
        left.active = False
        _paragraph(left, name, share=share * 1.2)
        _paragraph(split, value, share=1 - share)


def _swatch(finding: Finding) -> dict[str, Any]:
    if finding.status == "note":
        return {"icon": "INFO"}
    return {"icon_value": swatches.icon(colours.of_check(finding, bool(session.checked and session.checked.is_stale)))}


def _files(layout: Any) -> None:
    def labelled(text: str) -> Any:
        place = layout.column(align=True) if _is_narrow() else layout.split(factor=0.2)
        place.label(text=text)
        return place.row(align=True)

    if bonsai.model() is None:
        labelled("Model").prop(properties.files(), "model", text="")
    else:
        _label(labelled("Model"), path.name if (path := bonsai.model_path()) else "Open in Bonsai, not saved")
    row = labelled("Criteria")
    row.prop(properties.files(), "criteria", text="")
    row.operator("bridgecheck.create_criteria", text="", icon="FILE_NEW")
    row.operator("bridgecheck.reload_criteria", text="", icon="FILE_REFRESH")
    overrides = properties.overrides()
    if changed := [each.label.lower() for each in criteria.SETTINGS if each.key in overrides]:
        _paragraph(layout, f"Changed under Settings: {', '.join(changed)}", "GREASEPENCIL")


def _verdict(box: Any, checked: Checked) -> None:
    status, counts, column = checked.result.status, checked.findings.counts, box.column()
    if checked.is_stale:
        column.alert = True
        _paragraph(column, "OUT OF DATE: the model or the criteria have changed. Check again.", "ERROR")
        return
    heading = column.row()
    heading.alert = status == "fail"
    _paragraph(heading, VERDICTS[status], _SIGNS[status])
    tally = [f"{counts[each]} {word.lower()}" for each, word in STATUSES.items() if counts[each] and each != "note"]
    _paragraph(column, ", ".join(tally), "BLANK1")
    for line in rating_lines(checked.record):
        _paragraph(column, line, "BLANK1")
    for caution in cautions(checked.record):
        _paragraph(column, caution, "ERROR")
    _paragraph(column, checked.record["code_description"], "BLANK1")
    quiet = column.row()
    quiet.active = False
    _paragraph(quiet, REVIEW, "BLANK1")


class _Sidebar(bpy.types.Panel):
    bl_space_type, bl_region_type, bl_category = "VIEW_3D", "UI", "Bridge"

    def draw(self, context: Any) -> None:
        with session.errors_as_messages():
            self.fill(self.layout, view.options())

    def fill(self, layout: Any, options: Any) -> None:
        raise NotImplementedError


class _OfResults(_Sidebar):
    @classmethod
    def poll(cls, _context: Any) -> bool:
        return session.checked is not None

    def draw_header_preset(self, _context: Any) -> None:
        if session.checked and session.checked.is_stale:
            self.layout.alert = True
            self.layout.label(text="" if _is_narrow() else "Out of date ", icon="ERROR")


class BRIDGECHECK_PT_check(_Sidebar):
    bl_label = "Bridge Check"

    def fill(self, layout: Any, options: Any) -> None:
        _files(layout.column())
        row = layout.row(align=True)
        row.scale_y = 1.5
        if session.running:
            row.operator("bridgecheck.cancel", icon="X")
            _paragraph(layout, session.running.progress, "SORTTIME")
        else:
            row.operator("bridgecheck.check", icon="PLAY")
        if session.error:
            box = layout.box()
            box.alert = True
            _paragraph(box, session.error, "ERROR")
        if session.notice:
            _paragraph(layout, session.notice, "INFO")
        if session.checked:
            _verdict(layout.box(), session.checked)
            row = layout.column(align=True) if _is_narrow() else layout.row(align=True)
            row.operator("bridgecheck.open_report", icon="FILE_TEXT")
            row.operator("bridgecheck.export_issues", text="BCF", icon="EXPORT")
            row.operator("bridgecheck.save_outputs", icon="FILE_FOLDER")


class BRIDGECHECK_PT_settings(_Sidebar):
    bl_label, bl_parent_id = "Settings", "BRIDGECHECK_PT_check"
    bl_options: ClassVar = {"DEFAULT_CLOSED"}

    def fill(self, layout: Any, options: Any) -> None:
        layout.use_property_split, layout.use_property_decorate = True, False
        column = layout.column()
        for setting in criteria.SETTINGS:
            if setting.choices:
                column.prop(options, setting.name)
            else:
                stated = criteria.stated(properties.criteria_path(), setting.key)
                column.prop(options, setting.name, placeholder=printable(str(stated or "From the model")))
        column.prop(properties.files(), "bridge")
        column.prop(options, "remedies")
        column.prop(options, "rating")
        if bonsai.model() is not None:
            column.prop(options, "property_sets")


class BRIDGECHECK_PT_display(_OfResults):
    bl_label = "Colours and Envelopes"

    def fill(self, layout: Any, options: Any) -> None:
        layout.row().prop(options, "colour_by", expand=True)
        if options.colour_by != "OWN":
            row = layout.column() if _is_narrow() else layout.row()
            if options.colour_by == "CHECK":
                row.prop(options, "kind", text="")
            row.prop(options, "see_through")
            grid = layout.grid_flow(columns=1 if _is_narrow() else 2, even_columns=True, align=True)
            grid.scale_y = 0.9
            for shade in session.legend:
                _label(grid, shade.label, icon_value=swatches.icon(shade))
        column = layout.column(align=True)
        column.enabled = not (session.checked and session.checked.is_stale)
        column.row(align=True).prop(options, "envelope", expand=True)
        if options.envelope != "NONE":
            row = column.row(align=True)
            row.prop(options, "case", text="")
            row.prop(options, "girder", text="")


class BRIDGECHECK_UL_findings(bpy.types.UIList):
    def draw_item(self, _context: Any, layout: Any, _data: Any, item: Any, _icon: int, _owner: Any, _name: str) -> None:
        if session.checked:
            finding = session.checked.findings.all[item.number]
            row = layout.row(align=True)
            left, right = row.split(factor=1.0 if _is_narrow() else 0.6), row.row()
            _label(left, finding.title, **_swatch(finding))
            if not _is_narrow():
                _label(left, finding.place)
            right.alignment, right.ui_units_x = "RIGHT", 2.4
            _label(right, finding.number)

    def draw_filter(self, _context: Any, layout: Any) -> None:
        layout.prop(self, "use_filter_sort_reverse", text="The worst last")


class BRIDGECHECK_PT_findings(_OfResults):
    bl_label = "Findings"

    def fill(self, layout: Any, options: Any) -> None:
        assert session.checked
        counts, column = session.checked.findings.counts, layout.column(align=True)
        grid = column.grid_flow(row_major=True, columns=2 if _is_narrow() else 3, align=True)
        for status, word in STATUSES.items():
            if counts[status]:
                grid.prop_enum(options, "statuses", status, text=f"{word} {counts[status]}")
        column.prop(options, "search", text="", icon="VIEWZOOM")
        if options.rows:
            layout.template_list("BRIDGECHECK_UL_findings", "", options, "rows", options, "row", rows=5)
        else:
            _paragraph(layout, "Nothing matches the filter. Click a status to list its checks.")
        if finding := view.opened():
            box = layout.box()
            row = box.row()
            _label(row, f"{STATUSES[finding.status]}: {finding.title.lower()}", **_swatch(finding))
            row.operator("bridgecheck.open_finding", text="", icon="X", emboss=False).number = -1
            _table(box, [("Place", finding.place), *finding.facts], 0.42 if _is_narrow() else 0.27)
            for text, icon in ((finding.reason, "INFO"), (finding.remedy, "MODIFIER")):
                if text:
                    _paragraph(box, text, icon)


class BRIDGECHECK_PT_working(_Sidebar):
    bl_label, bl_parent_id = "Working", "BRIDGECHECK_PT_findings"
    bl_options: ClassVar = {"DEFAULT_CLOSED"}

    @classmethod
    def poll(cls, _context: Any) -> bool:
        return bool((finding := view.opened()) and finding.working)

    def fill(self, layout: Any, options: Any) -> None:
        if finding := view.opened():
            _table(layout, finding.working, 0.5)


class BRIDGECHECK_PT_object(_OfResults):
    bl_label = "Selected Object"

    def fill(self, layout: Any, options: Any) -> None:
        assert session.checked
        findings, guid = session.checked.findings, view.guid_of(bpy.context.active_object)
        alike = [each for each in session.checked.record["bridge"]["elements"] if each["guid"] == guid]
        if not alike:
            _paragraph(layout, "Select an element of the bridge.")
            return
        element, numbers = alike[0], findings.of_element(guid)
        _paragraph(layout, f"{element['name']} ({', '.join(element['roles']).replace('_', ' ')})", "OBJECT_DATA")
        if alike[1:]:
            _paragraph(layout, "Several elements have this GlobalId, so these results may be another's.", "ERROR")
        if not numbers:
            _paragraph(layout, element["reason"] or "No check is made of it.")
        column = layout.column(align=True)
        for number in numbers[:_MOST_OF_AN_OBJECT]:
            finding, split = findings.all[number], column.split(factor=0.72 if _is_narrow() else 0.84)
            left, right = split.row(), split.row()
            left.alignment, right.alignment = "LEFT", "RIGHT"
            text = printable(f"{finding.title}, {finding.place}")
            button = left.operator(
                "bridgecheck.open_finding", text=text, emboss=False, translate=False, **_swatch(finding)
            )
            button.number = number
            _label(right, finding.number)
        if rest := numbers[_MOST_OF_AN_OBJECT:]:
            _label(column, f"and {len(rest)} more, the worst being first")


CLASSES = (
    BRIDGECHECK_UL_findings,
    BRIDGECHECK_PT_check,
    BRIDGECHECK_PT_settings,
    BRIDGECHECK_PT_display,
    BRIDGECHECK_PT_findings,
    BRIDGECHECK_PT_working,
    BRIDGECHECK_PT_object,
)

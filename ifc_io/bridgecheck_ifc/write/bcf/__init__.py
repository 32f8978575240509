"""Results as BCF issues, merged into those of an earlier run."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.details.issues import BCF_VERSIONS
from bridgecheck_core.model.results import Results
from bridgecheck_ifc.read.scene import Scene
from bridgecheck_ifc.write.bcf.archive import packed
from bridgecheck_ifc.write.bcf.markup import AUTHOR, Markup, blank_markup, stamp
from bridgecheck_ifc.write.bcf.matching import matched
from bridgecheck_ifc.write.bcf.previous import Previous
from bridgecheck_ifc.write.bcf.project import declare, describe_project
from bridgecheck_ifc.write.bcf.reference import setting_of
from bridgecheck_ifc.write.bcf.revision import STATUSES, Fate, Revision
from bridgecheck_ifc.write.bcf.topics import PRIORITIES, TYPES, topics_of
from bridgecheck_ifc.write.bcf.visualisation import show
from bridgecheck_ifc.write.bcf.xml import serialised
from bridgecheck_ifc.write.identity import stable_uuid
from bridgecheck_ifc.write.viewpoints import Snapshots, Viewpoints
from bridgecheck_ifc.write.wording import printable


class Issues(NamedTuple):
    content: bytes
    counts: dict[str, int]  # of topics, by their fate


def bcf_issues(
    results: Results,
    scene: Scene,
    now: datetime,
    criteria: Criteria,
    previous: Previous | None = None,
    drawn: Snapshots | None = None,
) -> Issues:
    """`now` needs a time zone. The version is that of the previous issues, if there are any."""
    version = previous.version if previous else criteria.bcf_version or BCF_VERSIONS[0]
    members, earlier = (dict(previous.members), previous.markups()) if previous else ({}, [])
    project = scene.models[0].project_name
    describe_project(members, version, printable(project or results.bridge.name), str(stable_uuid(project)))
    topics, setting = topics_of(results, project), setting_of(results, project, criteria.bridge or 1)
    revision = Revision(results, setting, dict(criteria.assignees), now)
    viewpoints, continued = Viewpoints(results.bridge, scene, drawn), matched(topics, earlier, setting)
    fates = Counter(revision.settle(markup) for markup in earlier if markup not in continued.values())
    taken = {markup.guid for markup in earlier} | {name.partition("/")[0].lower() for name in members}
    added: list[Markup] = []
    last_index = _last_index(earlier)
    for topic in topics:
        if markup := continued.get(topic.guid):
            fates[revision.raise_again(markup, topic)] += 1
        else:
            markup = blank_markup(_free(topic.guid, taken), last_index + len(added) + 1, version, now)
            members[f"{markup.folder}/"] = b""
            added.append(markup)
            fates[revision.open(markup, topic)] += 1
        show(markup, viewpoints.of(topic.guids, topic.place), members)
    changed = [markup for markup in earlier if markup.is_changed]
    for markup in changed:
        markup["ModifiedDate"], markup["ModifiedAuthor"] = stamp(now), AUTHOR
    for markup in (*changed, *added):
        members[f"{markup.folder}/markup.bcf"] = serialised(markup.root)
    declare(members, version, [*earlier, *added], {"TopicType": TYPES, "TopicStatus": STATUSES, "Priority": PRIORITIES})
    return Issues(packed(members, now, previous), {fate.value: fates[fate] for fate in Fate})


def snapshots_of(results: Results, scene: Scene) -> Snapshots:
    """Most of the work on the issues, and a part that needs no remedies."""
    viewpoints = Viewpoints(results.bridge, scene)
    subjects = ((topic.guids, topic.place) for topic in topics_of(results, ""))
    return {subject: viewpoints.of(*subject).snapshot for subject in subjects}


def _free(guid: str, taken: set[str]) -> str:
    """An earlier topic may have had this place, and moved on with its piece."""
    while guid in taken:
        guid = str(stable_uuid("after", guid))
    return guid


def _last_index(markups: Sequence[Markup]) -> int:
    indices = (markup["Index"] for markup in markups)
    return max((int(index) for index in indices if index.isdecimal() and len(index) < 10), default=0)

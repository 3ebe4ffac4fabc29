"""Report a campaign or a replay as JUnit XML, which CI servers show as tests."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree

from certificates.errors import printable

from .findings import Campaign
from .regressions import Replay

#: The element that marks a test of each state, and the attribute that counts those.
_MARKS = {"fails": "failure", "not judged": "error", "known": "skipped"}
_TOTALS = {"failure": "failures", "error": "errors", "skipped": "skipped"}


class _Test(NamedTuple):
    name: str
    state: str
    message: str = ""
    text: str = ""


def junit(result: Campaign | Replay) -> str:
    """Write the XML. A test's name stays the same from run to run, so that it has a history."""
    tests = list(_tests(result))
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", name=printable(result.solver))
    suite.set("tests", str(len(tests)))
    for mark, total in _TOTALS.items():
        suite.set(total, str(sum(_MARKS.get(test.state) == mark for test in tests)))
    for name, state, message, text in tests:
        case = ElementTree.SubElement(suite, "testcase", classname="exactlp", name=printable(name))
        if state in _MARKS:
            ElementTree.SubElement(case, _MARKS[state], message=printable(message)).text = text
        elif text:
            ElementTree.SubElement(case, "system-out").text = text
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _tests(result: Campaign | Replay) -> Iterator[_Test]:
    if isinstance(result, Replay):
        yield from (_Test(*regression) for regression in result.regressions)
        return
    doubt = result.first_error or ("" if result.cases else "no case was tried")
    yield _Test("the cases are judged", "not judged" if doubt else "passes", doubt, str(result))
    for state, findings in (("fails", result.findings), ("known", result.known)):
        yield from (_Test(f.title, state, f.fault.message, str(f)) for f in findings)

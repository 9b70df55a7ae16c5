"""Walk through XML without fetching or expanding anything."""

import io
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from hytasker_core.base import limits
from hytasker_core.base.compression import damaged
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import MEGABYTE
from hytasker_core.ingest.files.archives import Member
from hytasker_core.ingest.files.decoding import whole_text
from hytasker_core.ingest.formats.request import TableRequest


def elements(member: Member, request: TableRequest, tags: Collection[str]) -> Iterator[tuple[Element, list[Element]]]:
    """Each finished element with one of the tags, and those around it. Tags lose their namespaces.

    An element is forgotten once it has been given.
    """
    name = member.source.name
    limits.DOCUMENT_MB.check(member.size / MEGABYTE, name)
    around: list[Element] = []
    try:
        text = io.StringIO(whole_text(member.source, request.choices.encoding).lstrip())
        for count, (event, element) in enumerate(iterparse(text, ("start", "end"), forbid_dtd=True)):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                around.append(element)
                limits.LEVELS.check(len(around), name)
                limits.ELEMENTS.check(count / 2, name)
            elif around.pop().tag in tags:
                yield element, around
                element.clear()
    except DefusedXmlException as error:
        raise HyTaskerError(
            f"{name} has a DOCTYPE, which can pull in other files and is never read. Delete that part, or export again."
        ) from error
    except ParseError as error:
        raise damaged(name, f"line {error.position[0]}") from error


def text_in(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()

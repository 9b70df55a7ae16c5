"""Walk through an untrusted XML file, without fetching anything or expanding entities."""

import io
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from hytasker_core.base import limits
from hytasker_core.base.compression import damaged
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.ingest.files.archives import DataFile
from hytasker_core.ingest.files.decoding import decode_document
from hytasker_core.ingest.formats.request import TableRequest


def walk_elements(
    data_file: DataFile, request: TableRequest, tags: Collection[str]
) -> Iterator[tuple[Element, list[Element]]]:
    """Yield each complete element that has one of the tags, and its ancestors from the root down.

    All tags lose their namespaces. To save memory, an element is emptied once the caller asks for the next.
    """
    name = data_file.source.name
    ancestors: list[Element] = []
    try:
        text = io.StringIO(decode_document(data_file.content(), request.choices.encoding).lstrip())
        for event_count, (event, element) in enumerate(iterparse(text, ("start", "end"), forbid_dtd=True)):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                ancestors.append(element)
                limits.LEVELS.check(len(ancestors), name)
                limits.ELEMENTS.check(event_count / 2, name)  # Each element has a start and an end.
                continue
            ancestors.pop()
            if element.tag in tags:
                yield element, ancestors
                element.clear()
    except DefusedXmlException as error:
        raise HyTaskerError(
            f"{name} has a DOCTYPE, which can pull in other files and is never read. Delete that part, or export again."
        ) from error
    except ParseError as error:
        raise damaged(name, f"line {error.position[0]}") from error


def text_in(element: Element, path: str) -> str:
    """The stripped text of the first element at a path below this one, or an empty string if there is none."""
    return (element.findtext(path) or "").strip()

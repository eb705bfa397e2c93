"""XML parsed without entities, and with bounds on its depth and size."""

from __future__ import annotations

from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException, DTDForbidden
from defusedxml.ElementTree import DefusedXMLParser

from mcf_core.errors import InputError, LimitError
from mcf_core.formats.tables.table import MAX_DEPTH, require_at_most, too_deep

_MAX_ELEMENTS = 1_500_000
_MAX_NAMESPACE_LENGTH = 500


class _Builder(TreeBuilder):
    """Builds the tree with tags stripped of their namespaces."""

    def __init__(self, origin: str) -> None:
        super().__init__()
        self.origin, self.depth = origin, 0

    def start_ns(self, prefix: str, uri: str) -> None:
        # The parser copies the namespace into every tag.
        require_at_most(self.origin, len(uri), _MAX_NAMESPACE_LENGTH, "letters in a namespace")

    def start(self, tag: Any, attrs: Any) -> Element:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise too_deep(self.origin)
        return super().start(tag.rpartition("}")[2], attrs)

    def end(self, tag: str) -> Element:
        self.depth -= 1
        return super().end(tag.rpartition("}")[2])


class _Parser(DefusedXMLParser):
    def defused_start_doctype_decl(self, name: str, sysid: str, pubid: str, subset: bool) -> None:
        """Allow a bare DOCTYPE, but refuse declarations in one, which can multiply the text."""
        if subset:
            raise DTDForbidden(name, sysid, pubid)


def parse_xml(origin: str, text: str) -> Element:
    require_at_most(origin, text.count("<") - text.count("</"), _MAX_ELEMENTS, "XML elements")
    parser = _Parser(target=_Builder(origin), forbid_dtd=True)
    try:
        parser.feed(text.lstrip())
        return parser.close()
    except DefusedXmlException:
        raise LimitError(
            f"{origin}: it declares XML entities or defaults, which can grow without limit and are "
            "not read. Remove the <!DOCTYPE …> block."
        ) from None
    except ParseError as error:
        raise InputError(
            f"{origin}, line {error.position[0]}: the XML is broken ({ErrorString(error.code)}). "
            "Correct it there, or export the file again."
        ) from None
    except UnicodeError:
        raise InputError(
            f"{origin}: it holds half a Unicode character. Save it as UTF-8."
        ) from None

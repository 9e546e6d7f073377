"""Reads the declarations of keel.h from SWIG's XML parse tree. Types keep SWIG's notation, such as p.q(const).char."""

import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree


@dataclass(frozen=True)
class Parameter:
    name: str
    type: str


@dataclass(frozen=True)
class Function:
    name: str
    result: str
    parameters: list[Parameter]
    doc: str


@dataclass(frozen=True)
class Constant:
    name: str
    type: str
    value: str
    doc: str


@dataclass(frozen=True)
class Interface:
    constants: list[Constant]
    callbacks: list[Function]
    functions: list[Function]


def attributes_of(node: ElementTree.Element) -> dict[str, str]:
    return {item.attrib["name"]: item.attrib["value"] for item in node.findall("attributelist/attribute")}


def doc_of(attributes: dict[str, str]) -> str:
    return " ".join(re.sub(r"\n\s*\*", " ", attributes.get("doxygen", "")).split())


def function_of(node: ElementTree.Element) -> Function:
    own = attributes_of(node)
    listed = [attributes_of(parameter) for parameter in node.findall("attributelist/parmlist/parm")]
    parameters = [Parameter(each["name"], each["type"]) for each in listed if each["type"] != "void"]
    # SWIG keeps the result's pointers in the declarator, after the parameter list.
    pointers = re.sub(r"^(p\.)?f\((?:[^()]|\([^()]*\))*\)\.", "", own["decl"])
    return Function(own["name"], pointers + own["type"], parameters, doc_of(own))


def read(path: Path) -> Interface:
    interface = Interface([], [], [])
    for node in ElementTree.parse(path).iter():
        own = attributes_of(node)
        if not own.get("name", "").lower().startswith("keel_"):
            continue
        if node.tag in ("constant", "enumitem"):
            value = own["enumvalue" if node.tag == "enumitem" else "value"]
            interface.constants.append(Constant(own["name"], own["type"], value, doc_of(own)))
        elif node.tag == "cdecl" and own["kind"] == "function":
            interface.functions.append(function_of(node))
        elif node.tag == "cdecl" and own["decl"].startswith("p.f("):
            interface.callbacks.append(function_of(node))
    return interface

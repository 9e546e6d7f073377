"""Writes the ccall module LibKeel."""

import re
import textwrap

from parse_tree import Function, Interface

TYPES = {
    "void": "Cvoid",
    "int": "Cint",
    "int32_t": "Int32",
    "int64_t": "Int64",
    "double": "Cdouble",
    "keel_error": "Cint",
    "keel_status": "Cint",
    "keel_problem": "Cvoid",
    "keel_solver": "Cvoid",
}


def julia_type(c_type: str, interface: Interface) -> str:
    plain = c_type.replace("q(const).", "")
    if plain == "p.char":
        return "Cstring"
    if plain.startswith("p."):
        return f"Ptr{{{julia_type(plain[2:], interface)}}}"
    if any(plain == callback.name for callback in interface.callbacks):
        return "Ptr{Cvoid}"
    if plain in TYPES:
        return TYPES[plain]
    raise SystemExit(f"no Julia type is known for {c_type}")


def docstring(text: str) -> list[str]:
    escaped = re.sub(r'([\\$"])', r"\\\1", text)
    return ['"""', *textwrap.wrap(escaped, 120), '"""'] if text else []


def wrapper(function: Function, interface: Interface) -> list[str]:
    names = [parameter.name for parameter in function.parameters]
    types = [julia_type(parameter.type, interface) for parameter in function.parameters]
    signature = f"({', '.join(types)}{',' if len(types) == 1 else ''})"
    arguments = [f"(:{function.name}, libkeel)", julia_type(function.result, interface), signature, *names]
    return [
        *docstring(function.doc),
        f"function {function.name}({', '.join(names)})",
        f"    return ccall({', '.join(arguments)})",
        "end",
        "",
    ]


def module(interface: Interface, notice: str) -> str:
    lines = [f"# {notice}", "module LibKeel", ""]
    lines += ['const libkeel = Sys.isapple() ? "libkeel.0.dylib" : "libkeel.so.0"', ""]
    for constant in interface.constants:
        lines += [*docstring(constant.doc), f"const {constant.name} = {TYPES[constant.type]}({constant.value})", ""]
    for function in interface.functions:
        lines += wrapper(function, interface)
    lines += [f"export {each.name}" for each in interface.constants]
    lines += [f"export {each.name}" for each in interface.functions]
    return "\n".join([*lines, "", "end", ""])

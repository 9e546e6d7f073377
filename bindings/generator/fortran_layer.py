"""Writes the ISO_C_BINDING modules keel_constants and keel_c."""

import textwrap

from parse_tree import Function, Interface, Parameter

VALUES = {
    "int": "integer(c_int)",
    "int32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)",
    "double": "real(c_double)",
    "keel_error": "integer(c_int)",
    "keel_status": "integer(c_int)",
    "p.q(const).char": "type(c_ptr)",
}

# Fortran 2008 cannot pass NULL for an array, so an input that may be NULL is a c_ptr.
ADDRESSES = {
    "p.keel_problem",
    "p.keel_solver",
    "p.q(const).keel_problem",
    "p.q(const).keel_solver",
    "p.q(const).double",
    "p.q(const).p.q(const).char",
    "p.void",
}

# So is every array of these functions, whose outputs may be NULL too.
OPTIONAL_OUTPUTS = {"keel_solver_get_sensitivity", "keel_solver_get_sensitivity_transpose"}

REFERENCES = {
    "p.q(const).char": "character(kind=c_char), intent(in) :: {}(*)",
    "p.q(const).int32_t": "integer(c_int32_t), intent(in) :: {}(*)",
    "p.double": "real(c_double), intent(inout) :: {}(*)",
    "p.int32_t": "integer(c_int32_t), intent(inout) :: {}(*)",
    "p.int64_t": "integer(c_int64_t), intent(inout) :: {}",
    "p.p.void": "type(c_ptr), intent(inout) :: {}",
    "p.p.keel_problem": "type(c_ptr), intent(out) :: {}",
    "p.p.keel_solver": "type(c_ptr), intent(out) :: {}",
    "p.p.q(const).char": "type(c_ptr), intent(inout) :: {}",
}


def comment(text: str, indent: str) -> list[str]:
    return textwrap.wrap(text, 120, initial_indent=f"{indent}!> ", subsequent_indent=f"{indent}!! ")


def statement(text: str, indent: str) -> str:
    return " &\n".join(textwrap.wrap(text, 118, initial_indent=indent, subsequent_indent=f"{indent}    "))


def declaration(parameter: Parameter, function: Function, interface: Interface) -> str:
    if parameter.type == "p.double" and function.name in OPTIONAL_OUTPUTS:
        return f"type(c_ptr), value :: {parameter.name}"
    if parameter.type in REFERENCES:
        return REFERENCES[parameter.type].format(parameter.name)
    if parameter.type in ADDRESSES:
        return f"type(c_ptr), value :: {parameter.name}"
    if any(parameter.type == callback.name for callback in interface.callbacks):
        return f"type(c_funptr), value :: {parameter.name}"
    if parameter.type in VALUES:
        return f"{VALUES[parameter.type]}, value :: {parameter.name}"
    raise SystemExit(f"no Fortran type is known for the parameter {parameter.name} of type {parameter.type}")


def procedure(function: Function, interface: Interface) -> list[str]:
    kind = "subroutine" if function.result == "void" else "function"
    names = ", ".join(parameter.name for parameter in function.parameters)
    body = ["import", *(declaration(parameter, function, interface) for parameter in function.parameters)]
    if kind == "function":
        body.append(f"{VALUES[function.result]} :: {function.name}")
    return [
        *comment(function.doc, "    "),
        statement(f"{kind} {function.name}({names}) bind(c)", "    "),
        *(f"      {line}" for line in body),
        f"    end {kind}",
        "",
    ]


def constants(interface: Interface, notice: str) -> str:
    lines = [f"! {notice}", "module keel_constants", "  use, intrinsic :: iso_c_binding, only: c_double, c_int"]
    lines += ["  implicit none", "  private :: c_double, c_int", ""]
    for constant in interface.constants:
        suffix = "_c_double" if constant.type == "double" else ""
        lines += comment(constant.doc, "  ")
        lines.append(f"  {VALUES[constant.type]}, parameter :: {constant.name} = {constant.value}{suffix}")
    return "\n".join([*lines, "end module", ""])


def procedures(interface: Interface, notice: str) -> str:
    lines = [f"! {notice}", "module keel_c", "  use, intrinsic :: iso_c_binding", "  use keel_constants"]
    lines.append("  implicit none")
    for opening, functions in (("abstract interface", interface.callbacks), ("interface", interface.functions)):
        lines += ["", f"  {opening}"]
        lines += [line for function in functions for line in procedure(function, interface)][:-1]
        lines.append("  end interface")
    return "\n".join([*lines, "end module", ""])

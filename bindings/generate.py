"""Usage: generate.py [--check]

Writes the wrappers of C++, Fortran and Go from operations.toml. With --check it only fails if a
committed one differs.
"""

import sys
import textwrap
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain, count, groupby, repeat
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
MARK = "Code generated from bindings/operations.toml by `make bindings`. DO NOT EDIT."
WIDTH = 100


@dataclass
class Kind:
    """How a parameter is spelled. In each text, $ is its name, and @ the type of its elements."""

    fortran: str
    # In Fortran's shim: the parameter, a statement that reads it, and what the library gets.
    shim: str = "argument $"
    shim_reads: str = ""
    shim_passes: str = "given_$"
    cpp: str = ""
    cpp_passes: str = "$"
    go: str = ""
    # The field of the request that takes it from Go to C, and that field's type.
    go_field: str = ""
    go_field_type: str = ""
    is_view: bool = False


def view(intent: str) -> Kind:
    fortran = f"type(*), intent({intent}), target :: $(..)"
    return Kind(fortran, cpp="const view<@> &$", go="View[@]", is_view=True)


def choice(enum: str, default: str, cpp_name: str, go_field: str) -> Kind:
    return Kind(
        "integer(c_int), intent(in), optional :: $",
        shim="const int *$",
        shim_passes=f"$ ? *$ : TRIOT_{default.upper()}",
        cpp=f"{enum} {cpp_name} = {enum}::{default.removeprefix(enum + '_')}",
        cpp_passes=cpp_name,
        go=go_name(enum),
        go_field=go_field,
        go_field_type="int32_t",
    )


def go_name(name: str) -> str:
    return name.title().replace("_", "")


KINDS = {
    "written": view("inout"),
    "read": view("in"),
    "factor": Kind(
        "type(*), intent(in), target :: $(..)",
        shim_reads="const double given_$ = triot_f_read_real(&c, $);",
        cpp="double $",
        go="@",
        go_field="number",
        go_field_type="double",
    ),
    "element": Kind(
        "ANY_ELEMENT, intent(in), target :: $(..)",
        shim_reads="const void *given_$ = triot_f_read_element(&c, $);",
        cpp="detail::value_of<@> $",
        cpp_passes="&$",
        go="@",
    ),
    "mode": choice("convolve_mode", "full", "mode", "choice"),
    "semiring": choice("semiring", "sum_product", "ring", "semiring"),
    "border": choice("border", "border_none", "beyond", "border"),
    # So far only Fortran's interfaces have these.
    "list": Kind("type(*), intent(in), target :: $(:)"),
    "written_list": Kind("type(*), intent(inout), target :: $(:)"),
    "text": Kind("character(*, c_char), intent(in) :: $"),
    "reduction": Kind("integer(c_int), value :: $"),
    "options": Kind("include 'options_and_report.inc'"),
    "report": Kind("include 'c_report.inc'"),
}


@dataclass
class Types:
    """A rule on the types of the elements."""

    cpp_check: str
    # One for each view. The last serves all further parameters.
    go_parameters: list[str]
    go_constraint: str
    # What Fortran makes of a scalar source in an elementwise operation.
    scalar_rule: str


TYPES = {
    "any": Types("require_moves", ["T"], "any", "ELEMENTAL"),
    "float": Types("require_arithmetic", ["T"], "Float", "ARITHMETIC"),
    "two_numbers": Types("require_conversion", ["To", "From"], "Real", "ELEMENTAL"),
}

Row = dict[str, Any]


def parameters(text: str) -> list[tuple[str, Kind]]:
    found = []
    for word in text.split():
        name, _, kind_name = word.removesuffix("?").partition(":")
        kind = KINDS[kind_name or name]
        if word.endswith("?"):
            kind = Kind(kind.fortran.replace(" ::", ", optional ::"))
        found.append((name, kind))
    return found


def spell(text: str, name: str, element: str = "") -> str:
    return text.replace("$", name).replace("@", element)


def call(start: str, items: list[str], end: str, indent: int = 0, joint: str = "") -> str:
    """A list in brackets, broken between items. Later lines align, or have the `indent`."""
    lines = [start]
    for k, item in enumerate(items):
        item += end if k == len(items) - 1 else ","
        if k > 0 and len(f"{lines[-1]} {item}{joint}") > WIDTH:
            lines[-1] += joint
            lines.append(" " * (indent or len(start)) + item)
        else:
            lines[-1] += " " * (k > 0) + item
    return "\n".join(lines)


def cpp(name: str, row: Row) -> list[str]:
    takes = parameters(row["takes"])
    elements = {own: own.capitalize() for own, kind in takes if kind.is_view}
    first, types = elements[takes[0][0]], ", ".join(elements.values())
    declared = [spell(kind.cpp, own, elements.get(own, first)) for own, kind in takes]
    passed = [spell(kind.cpp_passes, own) for own, kind in takes]
    return [
        f"template <{', '.join(f'class {element}' for element in elements.values())}>",
        call(f"result<void> {name}(", [*declared, "const options &how = {}"], ") {"),
        f"  detail::{TYPES[row['types']].cpp_check}<{types}>();",
        call("  return detail::run(", [f"triot_{name}", "how", *passed], ");"),
        "}\n",
    ]


def fortran_interface(name: str, row: Row) -> list[str]:
    takes = parameters(row.get("fortran") or row["takes"] + " options")
    several = {"options": "options, stat, errmsg", "report": "stat, errmsg"}
    names = [several.get(own, own) for own, _ in takes]
    return [
        call(f"    ENTRY subroutine triot_{name}(", names, f") NAMED('triot_f_{name}')", 8, " &"),
        "      IMPORT",
        *(f"      {spell(kind.fortran, own)}" for own, kind in takes),
        "    end subroutine\n",
    ]


def fortran_shim(name: str, row: Row) -> list[str]:
    takes = parameters(row["takes"])
    rule = TYPES[row["types"]].scalar_rule if row.get("elementwise") else "SHAPED"
    views: list[str] = []
    passed = []
    for place, (own, kind) in enumerate(takes, 1):
        passed.append(f"&c.views[{len(views)}]" if kind.is_view else spell(kind.shim_passes, own))
        if kind is KINDS["written"]:
            views.append(f"  triot_f_operand(&c, {place}, {own});")
        elif kind is KINDS["read"]:
            views.append(f"  triot_f_source(&c, {place}, {own}, {rule});")
    declared = [spell(kind.shim, own) for own, kind in takes]
    return [
        call(f"OPERATION({name})(", [*declared, "OPTIONS_AND_REPORT"], ") {"),
        "  BEGIN(options);",
        *views,
        *(f"  {spell(kind.shim_reads, own)}" for own, kind in takes if kind.shim_reads),
        call(f"  ATTEMPT(triot_{name}(", [*passed, "&c.options"], "));"),
        "  FINISH();",
        "}\n",
    ]


def go(name: str, row: Row) -> list[str]:
    takes, types = parameters(row["takes"]), TYPES[row["types"]]
    elements = chain(types.go_parameters, repeat(types.go_parameters[-1]))
    typed = [(own, spell(kind.go, own, next(elements))) for own, kind in takes]
    declared = ", ".join(
        f"{', '.join(own for own, _ in alike)} {go_type}"
        for go_type, alike in groupby(typed, lambda pair: pair[1])
    )
    start = f"func {go_name(name)}[{', '.join(types.go_parameters)} {types.go_constraint}]("
    head = f"{start}{declared}, options ...Option) error {{"
    operands = ", ".join(f"{own}.operand()" for own, kind in takes if kind.is_view)
    value = next((f"bytesOf(&{own})" for own, kind in takes if kind is KINDS["element"]), "nil")
    doc = f"{go_name(name)} {row['doc']}"
    return [
        textwrap.fill(doc, WIDTH, initial_indent="// ", subsequent_indent="// "),
        head if len(head) <= WIDTH else f"{start}\n\t{declared}, options ...Option,\n) error {{",
        f"\tc := newCall(options, {operands})",
        "\tdefer c.release()",
        *(
            f"\tc.request.{k.go_field} = C.{k.go_field_type}({own})"
            for own, k in takes
            if k.go_field
        ),
        f"\treturn c.run(C.TRIOT_GO_{name.upper()}, {value})",
        "}\n",
    ]


def go_shim(name: str, row: Row) -> list[str]:
    views = (f"v + {k}" for k in count())
    passed = row.get("go") or ", ".join(
        next(views) if kind.is_view else f"r->{kind.go_field}" if kind.go_field else "value"
        for _, kind in parameters(row["takes"])
    )
    return [f"  X({name.upper()}, triot_{name}({passed}, o)) \\"]


def files(rows: dict[str, Row]) -> dict[str, str]:
    def each(write: Callable[[str, Row], list[str]], *keys: str) -> str:
        chosen = [name for name, row in rows.items() if row.keys() & {"takes", *keys}]
        return "\n".join(line for name in chosen for line in write(name, rows[name])).rstrip(
            "\n \\"
        )

    return {
        "include/triot/plain_operations.hpp": f"""// {MARK}
// The operations that only pass their arguments on. triot.h says what each computes.

#ifndef TRIOT_PLAIN_OPERATIONS_HPP
#define TRIOT_PLAIN_OPERATIONS_HPP

#include "operation_types.hpp"

namespace triot {{
inline namespace TRIOT_MODE_ {{

{each(cpp)}

}}  // namespace TRIOT_MODE_
}}  // namespace triot

#endif
""",
        "bindings/fortran/src/operations.F90": f"""! {MARK}
! The built-in operations. An operand is an array or a view. A source may be any expression, since
! nothing is kept after the call. What is written is intent(inout), so that it cannot be one.
#include "entry.inc"

module triot_m_operations
  use, intrinsic :: iso_c_binding
  use triot_m_status, only: triot_options
  implicit none
  private
{each(lambda name, _: [f"  public :: triot_{name}"], "fortran")}

  ! Each is written out: gfortran 12 forgets a `procedure(shared), bind(c)` after the first call.
  interface
{each(fortran_interface, "fortran")}
  end interface
end module
""",
        "bindings/fortran/shim/plain_operations.c": f"""/* {MARK}
 * The entry points of src/operations.F90 that only pass their arguments on. */

#include "call.h"

{each(fortran_shim)}
""",
        "bindings/go/plain_operations.go": f"""// {MARK}

package triot

// #include "shim.h"
import "C"

{each(go)}
""",
        "bindings/go/operations.h": f"""/* {MARK} */

/* Expands X(name, call) for each built-in operation. The call is for dispatch in call.c. */
#define TRIOT_GO_OPERATIONS(X) \\
{each(go_shim, "go")}
""",
    }


def main(flags: list[str]) -> int:
    rows: dict[str, Row] = {}
    for name, row in tomllib.loads((ROOT / "bindings/operations.toml").read_text()).items():
        rows[name] = (rows[row["like"]] if "like" in row else {}) | row
    fresh = {ROOT / name: text for name, text in files(rows).items()}
    stale = [path for path in fresh if not path.exists() or path.read_text() != fresh[path]]
    for path in stale:
        if "--check" in flags:
            print(f"{path.relative_to(ROOT)} is stale: run `make bindings`", file=sys.stderr)
        else:
            path.write_text(fresh[path])
    return int("--check" in flags and bool(stale))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""Usage: snapshot.py LIBRARY [--record]

Compares the binary interface with snapshot.txt, which has one fact a line. --record adds new facts,
and never changes or removes one. The snapshot of each release must hold too, but for the sizes of
the structs that may grow.
"""

import re
import subprocess
import sys
from pathlib import Path

SNAPSHOT = Path(__file__).with_name("snapshot.txt")
RELEASED = sorted(SNAPSHOT.parent.glob("released/*/snapshot.txt"))
GROWING = re.compile(r"(.* sizeof\(triot_(?:options|block|evidence)\) = )(\d+)")
INCLUDE = Path(__file__).parents[2] / "include"
# Clang works out layouts for any target, so the snapshot is the same on every host.
TARGETS = {"64-bit": "x86_64-linux-gnu", "32-bit": "thumbv7em-none-eabihf"}


def output(*command, stdin=None):
    return subprocess.run(
        command, input=stdin, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def source(name):
    return re.sub(r"//.*|/\*[\s\S]*?\*/", "", (INCLUDE / name).read_text())


def evaluate(expressions, target):
    lines = [f"const long long v{i} = {text};" for i, text in enumerate(expressions)]
    flags = f"--target={target} -ffreestanding -include triot.h -S -emit-llvm -x c - -o -"
    code = output("clang", "-I", INCLUDE, *flags.split(), stdin="\n".join(lines))
    values = dict(re.findall(r"@v(\d+) = .* i64 (-?\d+)", code))
    return [values[str(i)] for i in range(len(expressions))]


def declarations(header):
    """Functions and typedefs, without the names of parameters, which may change."""
    for text in re.findall(r"(?m)^(?!struct|extern)\w[^;{#]*;", header):
        text = re.sub(r"\b(struct )(?=triot_)", "", " ".join(text.split()))
        yield re.sub(r"(?<!\(\*)(?: |(?<=\*))\w+(?=[,)])", "", text)


def macros(header):
    for name, parameters in re.findall(r"#define (TRIOT_\w*[^_\W])\((.*?)\)", header):
        yield f"macro {name} takes {parameters.count(',') + 1} arguments"


def constants(header):
    names = re.findall(r"#define (TRIOT_(?!VERSION\b|VERSION_)\w+) [^{]", header)
    names.append("TRIOT_OPAQUE(1)")
    for name, value in zip(names, evaluate(names, TARGETS["64-bit"]), strict=True):
        yield f"constant {name} = {value}"


def layouts(header):
    measures = []
    for struct, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", header, re.DOTALL):
        measures += [f"sizeof({struct})", f"_Alignof({struct})"]
        for kind, field, extent in re.findall(r"(\w[\w *]*[ *])(\w+)(\[\w+\])?;", body):
            yield f"field {struct}.{field} is {kind.strip()}{extent}"
            measures.append(f"offsetof({struct}, {field})")
    for width, target in TARGETS.items():
        for measure, value in zip(measures, evaluate(measures, target), strict=True):
            yield f"{width} {measure} = {value}"


def interface(library):
    header = source("triot.h")
    symbols = output("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split()
    if strays := set(symbols) ^ set(re.findall(r"[ *](triot_\w+)\(", header)):
        sys.exit(f"Exported but not declared, or the reverse: {', '.join(sorted(strays))}")
    return {
        *(f"symbol {symbol}" for symbol in symbols),
        *(f"declaration {text}" for text in declarations(header)),
        *macros(header + source("triot_kernels.h")),
        *constants(header),
        *layouts(header),
    }


def has_grown(fact, current):
    old = GROWING.fullmatch(fact)
    sizes = filter(None, map(GROWING.fullmatch, current))
    return old and any(new[1] == old[1] and int(new[2]) > int(old[2]) for new in sizes)


def report(facts, advice):
    print(*sorted(facts), sep="\n")
    print(f"\n{advice}")


def main(library, *flags):
    recorded, current = set(SNAPSHOT.read_text().splitlines()), interface(library)
    released = {fact for path in RELEASED for fact in path.read_text().splitlines()}
    broken = recorded - current | {f for f in released - current if not has_grown(f, current)}
    added = current - recorded
    if broken:
        report(broken, "These no longer hold, which breaks programs that were built against them.")
        print("Only the structs in GROWING may grow, at the end: edit their sizes in snapshot.txt.")
    elif flags == ("--record",):
        SNAPSHOT.write_text("".join(f"{fact}\n" for fact in sorted(current)))
        return 0
    elif added:
        report(added, "These are new. If they are meant to stay for ever, run `make abi-snapshot`.")
    print(f"{len(recorded & current)} passed, {len(broken | added)} failed")
    return int(bool(broken or added))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

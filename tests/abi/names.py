"""Usage: names.py RELEASED-LIST... -- make | rust DOCUMENTATION | go GO

Fails if a name in those lists is gone. With no list it prints today's names, for a new release.
"""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def output(*command, cwd=ROOT):
    return subprocess.run(command, cwd=cwd, stdout=subprocess.PIPE, text=True, check=True).stdout


def make():
    database = output("make", "--print-data-base", "--no-builtin-rules", "FORCE")
    return re.search(r"(?m)^\.PHONY:(.*)", database)[1].split()


def rust(documentation):
    """Items, and the members that come before the implementations of traits on their pages."""
    home = Path(documentation)
    for page in re.findall(r'<li><a href="([\w/.]+)\.html">', (home / "all.html").read_text()):
        text = (home / f"{page}.html").read_text()
        own = re.split(r'id="(?:\w+-implementations|implementors|foreign-impls)"', text)[0]
        yield page
        kinds = "method|tymethod|variant|structfield|associatedconstant|associatedtype"
        for member in re.findall(rf'id="(?:{kinds})\.(\w+)"', own):
            yield f"{page}::{member}"


def go(program):
    text = output(program, "doc", "-all", ".", cwd=ROOT / "bindings/go")
    yield from re.findall(r"(?m)^(?:func|type|const|var) (\w+)", text)
    for owner, method in re.findall(r"(?m)^func \((?:\w+ )?\*?(\w+)[^)]*\) (\w+)", text):
        yield f"{owner}.{method}"
    for owner, body in re.findall(
        r"(?ms)^(?:type (\w+)[^\n]*\{|(?:const|var) \()$(.*?)^[})]", text
    ):
        for names in re.findall(r"(?m)^\t([A-Z]\w*(?:, \w+)*)", body):
            yield from (f"{owner}.{name}".lstrip(".") for name in names.split(", "))


def main(*arguments):
    split = arguments.index("--")
    lists, (kind, *rest) = arguments[:split], arguments[split + 1 :]
    current = set({"make": make, "rust": rust, "go": go}[kind](*rest))
    if not lists:
        print(*sorted(current), sep="\n")
        return 0
    released = {name for path in lists for name in Path(path).read_text().split()}
    for name in sorted(released - current):
        print(f"{name} was released, and is gone")
    print(f"{len(released & current)} passed, {len(released - current)} failed")
    return int(not released or not released <= current)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

"""Writes measured figures into the manual."""

import platform
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def processor() -> str:
    """Virtual machines often give only a brand, so the family and the model go with it."""
    info = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    fields = dict(re.findall(r"(?m)^(model name|cpu family|model)\s*: (.*)", info))
    if len(fields) < 3:
        return platform.machine()
    return "{model name} (family {cpu family}, model {model})".format_map(fields)


def fill(blocks: dict[str, str]) -> None:
    """Puts each block between its marks, <!-- NAME --> and <!-- end -->, wherever they stand."""
    marked = re.compile(r"(<!-- (\w+) -->\n)(.*?)(<!-- end -->)", re.DOTALL)
    for page in ROOT / "docs/performance.md", ROOT / "README.md":
        page.write_text(
            marked.sub(lambda m: m[1] + blocks.get(m[2], m[3]) + m[4], page.read_text())
        )

"""Runs the programs of `make test-avx512`, on this processor or on the Tiger Lake of Bochs."""

import argparse
import json
import os
import re
import select
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path

SECONDS = 1500
END = "The tests ended with status"

# The kernel hangs with these features. Programs still find them in CPUID, and use none.
BOOT = """default linux
label linux
kernel /vmlinuz
append initrd=/initrd console=ttyS0 quiet mitigations=off cryptomgr.notests \
clearcpuid=pku,xsaves,xsavec,fsrm,aperfmperf
"""

# It has no network card, and its clock goes by instructions, so that a busy host changes nothing.
MACHINE = """cpu: model={model}, ips=200000000, reset_on_triple_fault=0
memory: guest=1024, host=1024
clock: sync=none
ata0-master: type=cdrom, path=boot.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=console
display_library: term
sound: driver=dummy
speaker: enabled=0
log: log
panic: action=fatal
"""


def commands(folder):
    """The proof that the vectors are wide comes first, as the rest means nothing without it."""
    messages = map(json.loads, (folder / "cargo.json").read_text().splitlines())
    rust = {m["target"]["name"]: m["executable"] for m in messages if m.get("executable")}
    return [
        [str(folder / "width")],
        [str(folder / "suite")],
        [rust["suite"], "properties::", "--skip", "jobs_large_enough_to_prefetch"],
        [rust["c_api"]],
    ]


def script(to_run):
    settings = [
        f"{k}={shlex.quote(v)}" for k, v in os.environ.items() if k.startswith("TRIOT_TEST")
    ]
    return " && ".join([f"export {' '.join(settings)}", *map(shlex.join, to_run)])


def copy_with_libraries(program, root):
    libraries = subprocess.run(["ldd", program], capture_output=True, text=True, check=True).stdout
    for path in [program, *re.findall(r"(/.*) \(0x", libraries)]:
        copy = root / path.lstrip("/")
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)


def make_disc(work, kernel, to_run):
    root, disc = work / "root", work / "disc"
    for program in ["/bin/sh", *(command[0] for command in to_run)]:
        copy_with_libraries(program, root)
    # If init ended, the kernel would panic before the console had written everything.
    (root / "init").write_text(f'#!/bin/sh\n{script(to_run)}\necho "{END} $?."\nread -r never\n')
    (root / "init").chmod(0o755)
    disc.mkdir()
    shutil.copy(kernel, disc / "vmlinuz")
    shutil.copy("/usr/lib/ISOLINUX/isolinux.bin", disc)
    shutil.copy("/usr/lib/syslinux/modules/bios/ldlinux.c32", disc)
    (disc / "isolinux.cfg").write_text(BOOT)
    pack = (
        "(cd root && find . | cpio --quiet -o -H newc) > disc/initrd && genisoimage -quiet "
        "-o boot.iso -b isolinux.bin -no-emul-boot -boot-load-size 4 -boot-info-table disc"
    )
    subprocess.run(pack, shell=True, cwd=work, check=True)


def watch(bochs, work):
    """Passes on the guest's console until the tests end, and gives their status."""
    deadline, shown, screen = time.monotonic() + SECONDS, 0, None
    while bochs.poll() is None and time.monotonic() < deadline:
        # Bochs draws on a terminal of its own, and blocks when that is full.
        if screen is None and (name := re.search(r'screen "(.*)"', (work / "output").read_text())):
            screen = os.open(name[1], os.O_RDONLY | os.O_NOCTTY)
        if select.select([] if screen is None else [screen], [], [], 0.2)[0]:
            os.read(screen, 1 << 16)
        console = (work / "console").read_bytes().decode("latin-1").replace("\r", "")
        print(console[shown:], end="", flush=True)
        shown = len(console)
        if status := re.search(rf"{END} (\d+)\.", console):
            return int(status[1])
        if "Kernel panic" in console:
            break
    print(f"\nThe tests did not end. Bochs has left its log and output in {work}.")
    return 1


def emulate(work, kernel, model, to_run):
    shutil.rmtree(work, ignore_errors=True)
    make_disc(work, kernel, to_run)
    (work / "bochsrc").write_text(MACHINE.format(model=model))
    (work / "console").touch()
    # Debian's Bochs starts in its debugger.
    (work / "debugger").write_text("continue\nquit\n")
    with (work / "output").open("w") as output:
        bochs = subprocess.Popen(
            ["bochs", "-q", "-f", "bochsrc", "-rc", "debugger"],
            cwd=work,
            env=os.environ | {"TERM": "vt100"},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
        try:
            return watch(bochs, work)
        finally:
            bochs.kill()
            bochs.wait()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where make has put the programs")
    parser.add_argument("--bochs", metavar="KERNEL", help="emulate, and boot this Linux")
    parser.add_argument("--model", default="tigerlake", help="the processor that Bochs emulates")
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    to_run = commands(folder)
    if arguments.bochs:
        print("AVX-512 under Bochs", flush=True)
        return emulate(folder / "bochs", arguments.bochs, arguments.model, to_run)
    print("AVX-512 on this processor", flush=True)
    return subprocess.run(script(to_run), shell=True, timeout=SECONDS, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""The bytes of code and data that each function of `tests/embedded` needs, per target.

Arguments are targets; the default is the host. With `BUILD_STD=1`, `core` is built from source, for
targets that are not installed. `LLD` names the linker, if the toolchain has none.
It fails if a step can reach a panic.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

CRATE = Path(__file__).resolve().parent.parent / "tests/embedded"
FUNCTIONS = ["step_grant", "step_phi1", "step_wide", "step_delay", "step_deadline", "woven_call"]


def output(*command, **options):
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE, **options).stdout


HOST = re.search(r"host: (.*)", output("rustc", "-vV")).group(1)
LINKER = os.environ.get("LLD") or Path(output("rustc", "--print", "sysroot").strip(), "lib/rustlib", HOST, "bin/rust-lld")


def library(target):
    command = ["cargo", "build", "-q", "--release", "--target", target]
    output(*command, *["-Zbuild-std=core"] * ("BUILD_STD" in os.environ), cwd=CRATE)
    return CRATE / "target" / target / "release/libmonic_embedded.a"


def linked_size(archive, function, is_wasm):
    """Links the function alone, and adds up what the linker keeps."""
    with tempfile.TemporaryDirectory() as scratch:
        image, chart = Path(scratch, "image"), Path(scratch, "map")
        entry = ["-flavor", "wasm", "--no-entry", f"--export={function}"] if is_wasm else ["-flavor", "gnu", "-e", function, "--unresolved-symbols=ignore-all"]
        output(LINKER, *entry, "--gc-sections", f"-Map={chart}", "-o", image, archive)
        rows = [line.split() for line in chart.read_text().splitlines()]
    is_code_or_data = re.compile(r":\((\.(text|s?rodata|s?data)(?!\.DW)|[^.])").search
    kept = [row for row in rows if is_code_or_data(row[-1])]
    if function.startswith("step") and any("panic" in row[-1] for row in kept):
        sys.exit(f"{function} can panic")
    return sum(int(row[2], 16) for row in kept)


def main():
    print("| Target | " + " | ".join(f"`{function}`" for function in FUNCTIONS) + " |\n|---" + "|--:" * len(FUNCTIONS) + "|")
    for target in sys.argv[1:] or [HOST]:
        archive = library(target)
        print(f"| {target} | " + " | ".join(str(linked_size(archive, function, "wasm" in target)) for function in FUNCTIONS) + " |")


if __name__ == "__main__":
    main()

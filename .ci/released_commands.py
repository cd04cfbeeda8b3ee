#!/usr/bin/env python3
"""Runs a release's sample commands with its own `monic` and with a newer one.

Usage: released_commands.py TREE OLD NEW. The exit status must stay, and JSON may only gain keys.
"""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

# Wording may change, and a new warning is no break.
PROSE = {"lints", "error"}


def sample_commands(tree):
    """The commands of the manual and of the recorded tests, each also with JSON output."""
    pages = [tree / "README.md", *tree.glob("docs/*.md"), *tree.glob("monic-cli/tests/cli/snapshots/*")]
    for page in sorted(pages):
        for line in re.findall(r"^\$ monic (.*)$", page.read_text(), re.MULTILINE):
            try:
                arguments = shlex.split(line)
            except ValueError:
                continue  # An argument goes on over several lines.
            yield arguments
            if arguments[0] in ("check", "run") and "--format" not in arguments and "--help" not in arguments:
                yield [*arguments, "--format", "json"]


def only_gains(old, new):
    if isinstance(old, dict) and isinstance(new, dict):
        return all(key in new and (key in PROSE or only_gains(old[key], new[key])) for key in old)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(only_gains, old, new))
    return old == new


def difference(arguments, old, new):
    if old.returncode != new.returncode:
        return f"exit status {old.returncode} became {new.returncode}"
    if arguments[-2:] == ["--format", "json"]:
        before, after = ([json.loads(line) for line in done.stdout.splitlines()] for done in (old, new))
        if not only_gains(before, after):
            return f"{before} became {after}"
    return None


def main():
    tree, *commands = map(Path, sys.argv[1:])
    samples = tree / "monic-cli/tests/samples"
    compared = broken = 0
    for arguments in sample_commands(tree):
        old, new = (subprocess.run([command, *arguments], cwd=samples, stdin=subprocess.DEVNULL, capture_output=True) for command in commands)
        # A recorded test may have given it standard input, which its record does not show.
        if old.returncode == 2 and b"<stdin>" in old.stderr:
            continue
        compared += 1
        if found := difference(arguments, old, new):
            print(f"monic {shlex.join(arguments)}: {found}")
            broken += 1
    print(f"{compared} released commands, {broken} broken")
    sys.exit(broken > 0 or compared == 0)


if __name__ == "__main__":
    main()

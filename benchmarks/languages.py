"""A call through a binding, in calls of the same problem retyped in that language."""

import os
import shutil
import subprocess
from pathlib import Path

import lvtest

# Each script finds the bindings in the variable BINDINGS, and prints its own table.
SCRIPTS = {
    "languages.R": ["Rscript"],
    "languages.m": ["octave", "-q", "--no-window-system"],
}


def main():
    bindings = lvtest.library_path().parents[1] / "bindings"
    environment = os.environ | {"BINDINGS": str(bindings)}
    for script, command in SCRIPTS.items():
        if shutil.which(command[0]):
            subprocess.run([*command, Path(__file__).with_name(script)], env=environment, check=True)
        else:
            print(f"{script} is skipped: {command[0]} is not installed", flush=True)

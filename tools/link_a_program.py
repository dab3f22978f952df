"""Links a C program with the installed static library, by the system's own compiler, and runs it. It tests a wheel.

The library may need a symbol that only the GCC which built it supplies, as for thread-local storage on macOS.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import lvtest

PROGRAM = """\
#include <stdio.h>
#include <lvtest.h>

int main(void)
{
    const double x[] = {2, 2};
    printf("%g", lvtest_value(lvtest_open("test06/CB2", 0), x));
    return 0;
}
"""


def main():
    compiler = shutil.which("cc") or shutil.which("gcc")
    if compiler is None:
        print("There is no C compiler, so no program was linked.")
        return
    library = lvtest.library_path()
    headers = library.parents[1] / "include"
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "program.c")
        program = Path(folder, "program.exe")
        source.write_text(PROGRAM)
        subprocess.run([compiler, source, "-I", headers, library, "-lm", "-o", program], check=True)
        printed = subprocess.run([program], check=True, capture_output=True, text=True).stdout
    if printed != "20":
        sys.exit(f"The program printed {printed!r} for CB2 at (2, 2), where F is 20.")
    print(f"A program that {compiler} linked gives the right value.")


if __name__ == "__main__":
    main()

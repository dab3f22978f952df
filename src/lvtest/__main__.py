"""`python -m lvtest` is the command `lvtest`."""

from ._cli import main

if __name__ == "__main__":
    raise SystemExit(main())

"""`python -m tarc` is the `tarc` command."""

from tarc.cli import main

if __name__ == "__main__":
    raise SystemExit(main())

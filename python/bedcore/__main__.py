"""`python -m bedcore` is the `bedcore` command."""

from bedcore.cli import main

if __name__ == "__main__":
    main()

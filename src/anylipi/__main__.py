"""Lets `python -m anylipi` stand for the `anylipi` command."""

from anylipi.cli import main

if __name__ == "__main__":
    main()

"""`python -m exactlp` is the `exactlp` command."""

from .cli import main

if __name__ == "__main__":
    main()

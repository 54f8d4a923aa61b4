"""`python -m sizewright` runs the command."""

from sizewright.cli import main

if __name__ == "__main__":
    main()

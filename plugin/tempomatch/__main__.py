"""`python -m tempomatch`."""

from tempomatch.cli.app import main

if __name__ == "__main__":
    main()

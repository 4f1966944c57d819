"""`python -m fewall` is the `fewall` command."""

from fewall.cli.main import main

if __name__ == "__main__":
    main()

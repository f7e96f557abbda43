"""Run the command line as ``python -m fishlib``."""

from fishlib.cli import main

main()

"""The frozen `bedcore`."""

from bedcore.cli import main

main()

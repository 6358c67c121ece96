"""``python -m fssi_app`` is the ``fssi`` command."""

from fssi_app.cli import main

main()

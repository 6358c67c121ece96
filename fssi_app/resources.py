"""Find the notebooks that come with the package."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# Put on JUPYTER_PATH, it gives Voilà the page template "fssi".
JUPYTER_FOLDER = PACKAGE / "server" / "jupyter"


def path(name: str) -> Path:
    """Return where "app.ipynb" or "lessons" is: inside an installed wheel, or in the checkout."""
    installed = PACKAGE / "notebooks"
    return (installed if installed.is_dir() else PACKAGE.parent) / name

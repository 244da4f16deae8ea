"""Where the Snakefile, its rules and the bundled studies are."""

from pathlib import Path


def workflow_home() -> Path:
    """Inside an installed package, or the root of the checkout that an editable install points to."""
    package = Path(__file__).resolve().parent
    return package / "bundled" if (package / "bundled" / "Snakefile").is_file() else package.parent.parent

"""``python -m firebeta``."""

from firebeta.cli import main

main()

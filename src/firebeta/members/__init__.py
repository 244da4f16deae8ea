"""One module per member: its inputs, and physics composed into resistance and load effect."""

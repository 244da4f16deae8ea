"""One module per rule. A job is rerun when the code that its module imports has changed."""

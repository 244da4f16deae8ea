"""Plans a run as jobs named by their content, and keeps the results folder true to that plan."""

"""Charts and files for estimated times."""

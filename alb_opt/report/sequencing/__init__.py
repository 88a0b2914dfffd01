"""Charts and files for assembly sequences."""

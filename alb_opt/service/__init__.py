"""The job service and its page."""

"""The data types of lines whose times are estimates."""

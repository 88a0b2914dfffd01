"""The data types of products and their assembly sequences."""

"""Reading task tables as people really save them."""

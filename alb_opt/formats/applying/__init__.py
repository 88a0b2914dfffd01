"""From sheets and their mapping to a line. Nothing here guesses, and nothing knows what a header means."""

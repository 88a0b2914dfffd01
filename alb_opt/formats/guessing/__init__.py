"""From sheets to their mapping, and to the questions that they leave open. All words for headers live here."""

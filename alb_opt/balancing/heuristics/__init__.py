"""Fast methods that give a balance but no proof."""

"""The checker's own enumeration, which confirms a small claim that comes with no proof."""

"""Shapes, axes and lettering, and the two ways of drawing them: SVG and matplotlib."""

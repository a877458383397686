"""The map's data: `flows` (what moves where), `layout` (where to draw it), `viewport` (in pixels), `ships`."""

"""From drawn lines to a section: snapping, smoothing, tiling into zones, and finding what lies at a point."""

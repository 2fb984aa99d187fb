"""What the supports of a slope add, and the force that it needs."""

"""The search for the critical circle."""

"""The search for the best blade that passes."""

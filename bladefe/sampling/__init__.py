"""The fields of a run as meshes, and their values at any place."""

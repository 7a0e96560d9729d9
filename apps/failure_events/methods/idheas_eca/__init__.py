"""IDHEAS-ECA: critical tasks, their failure modes, and the attributes that apply."""

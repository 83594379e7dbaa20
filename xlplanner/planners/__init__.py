"""The registry. Each name is a package here whose module `planner` holds a `PLANNER`."""

NAMES = ("moulding",)

"""The hot loop: flat tables that look words up without pynini."""

from importlib import import_module

try:
    # setup.py compiles the modules that have a .pxd file into this one, which takes their places.
    import_module("morphkit.lookup.joined")
except ModuleNotFoundError as error:
    if error.name != "morphkit.lookup.joined":
        raise

"""Users' files and Python objects, read as instances and allocations. docs/formats.md is the reference."""

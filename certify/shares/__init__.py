"""Share intervals with their witnesses. Import from the modules: `certify.shares` is also a function."""

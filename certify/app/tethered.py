"""The `certify` command in a process that ends when its standard input does, and so with the server."""

import os
import runpy
import threading


def _end_with_input() -> None:
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with_input, daemon=True).start()
    runpy.run_module("certify", run_name="__main__")

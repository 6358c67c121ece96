"""The program that a seat runs: IPython's kernel, less what a dashboard never uses."""

import sys

if __name__ == "__main__":
    # IPython and NumPy import these if they can. The debugger takes 9 MB, and the other 2 MB.
    for name in ("debugpy", "charset_normalizer"):
        sys.modules[name] = None  # type: ignore[assignment]

    from ipykernel.kernelapp import launch_new_instance

    launch_new_instance()

"""The program that a seat runs: IPython's kernel, less what a dashboard never uses."""

import sys

from fssi_app.server.pool.bundles import Bundler

if __name__ == "__main__":
    # IPython and NumPy import these if they can. The debugger takes 9 MB, and the other 2 MB.
    for name in ("debugpy", "charset_normalizer"):
        sys.modules[name] = None  # type: ignore[assignment]

    from ipykernel.iostream import OutStream
    from ipykernel.kernelapp import IPKernelApp

    class Output(OutStream):
        """Is flushed after every message, which would wait for another thread each time."""

        def flush(self) -> None:
            if self._flush_pending:
                super().flush()

    app = IPKernelApp.instance(outstream_class="__main__.Output")
    app.initialize()
    Bundler(app.iopub_thread)
    app.start()

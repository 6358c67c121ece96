"""Run notebooks with the Python that fssi is installed in."""

from jupyter_client.kernelspec import KernelSpecManager


class OwnKernel(KernelSpecManager):
    """Look in no folder for kernels, so that "python3" falls back on this very interpreter.

    Any other kernel of that name, left by Anaconda for instance, would not have fssi.
    """

    def _kernel_dirs_default(self) -> list[str]:
        return []

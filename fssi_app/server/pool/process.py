"""What a kernel takes from the computer, and how to make it take less."""

from contextlib import suppress
from pathlib import Path

import psutil

LOW_PRIORITY = 7  # as for the `nice` command: a fifth of another's share, when both want to run
WINDOWS_CLASSES = {False: 0x20, True: 0x4000}  # "normal" and "below normal"


class KernelProcess:
    """A kernel as the operating system sees it. One that has ended uses nothing."""

    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._gives_way = False

    def megabytes(self) -> float:
        """Measure the resident memory."""
        with suppress(psutil.Error):
            return sum(member.memory_info().rss for member in self._family()) / 1e6
        return 0

    def seconds(self) -> float:
        """Measure the processor time used so far."""
        with suppress(psutil.Error):
            return sum(sum(member.cpu_times()[:2]) for member in self._family())
        return 0

    def give_way(self, wanted: bool) -> bool:
        """Let other kernels go first, or stop doing so. Returns False if it must be tried again.

        This uses only what can be undone. macOS has nothing of the kind.
        """
        if wanted != self._gives_way:
            with suppress(psutil.Error, OSError):
                if psutil.WINDOWS:
                    for member in self._family():
                        member.nice(WINDOWS_CLASSES[wanted])
                elif psutil.LINUX:  # it may share time between sessions, and each kernel is one
                    try:
                        group = Path(f"/proc/{self._pid}/autogroup")
                        group.write_bytes(b"%d" % (LOW_PRIORITY if wanted else 0))
                    except BlockingIOError:  # Linux allows ten such changes a second
                        return False
            self._gives_way = wanted
        return True

    def lower_priority(self) -> None:
        """Let other kernels go first for good: only root can undo `nice`."""
        self.give_way(True)
        if psutil.POSIX:
            with suppress(psutil.Error):
                psutil.Process(self._pid).nice(LOW_PRIORITY)

    def _family(self) -> list[psutil.Process]:
        """On Windows the kernel is the child of a launcher."""
        process = psutil.Process(self._pid)
        return [process, *process.children()] if psutil.WINDOWS else [process]

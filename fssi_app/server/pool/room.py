"""All the seats: keeping some warm, capping their number, and taking back those not in use.

Voilà's own pool has no cap, starts all its kernels at once, starts another at each visit, and
hands a new kernel the link of an earlier visitor.
"""

import asyncio
import os
import time
from collections import Counter
from collections.abc import Callable

from fssi_app.server.limits import Limits
from fssi_app.server.pool.seat import Seat

ROUND_SECONDS = 1.0
# A page that has just been opened gets the processor to itself before the next kernel warms up.
REFILL_DELAY_SECONDS = 3.0

# What the page says when its kernel has gone.
ENDED = "This page is no longer connected."
IDLE = "This page was put to sleep, as it was not being used."
DIED = "This page's calculations stopped unexpectedly."
STUCK = "That calculation took too long and was stopped."
TOO_BIG = "That calculation needed too much memory and was stopped."
TOO_MANY = "This page was put to sleep, as the room is full and you have several open."


class Room:
    """The seats of one server."""

    def __init__(self, new_seat: Callable[[asyncio.Semaphore], Seat], limits: Limits) -> None:
        self.limits = limits
        self.seats: dict[str, Seat] = {}  # oldest first
        self.farewells: dict[str, str] = {}  # why each of the last few seats was taken back
        self._new_seat = new_seat
        self._turn = asyncio.Semaphore(min(os.cpu_count() or 1, 8))
        self._stopping: set[asyncio.Task[None]] = set()
        self._last_arrival = -REFILL_DELAY_SECONDS

    @property
    def free(self) -> list[Seat]:
        """The seats without a visitor, warm or on their way."""
        return [seat for seat in self.seats.values() if seat.visitor is None]

    @property
    def taken(self) -> list[Seat]:
        """The seats with a visitor."""
        return [seat for seat in self.seats.values() if seat.visitor is not None]

    def take(self, visitor: str) -> Seat | None:
        """Give a visitor a seat, or None if the room is full."""
        self._take_back()
        if len(self.taken) >= self.limits.seats and not self._make_room_for(visitor):
            return None
        seat = max(self.free, key=lambda seat: seat.warm.is_set(), default=None) or self._add()
        seat.visitor = visitor
        self._last_arrival = time.monotonic()
        return seat

    def release(self, seat: Seat, reason: str = ENDED) -> None:
        """Take a seat back and stop its kernel."""
        if self.seats.pop(seat.id, None) is None:
            return
        self.farewells[seat.id] = reason
        if len(self.farewells) > 1000:
            del self.farewells[next(iter(self.farewells))]
        task = asyncio.create_task(seat.stop())
        self._stopping.add(task)
        task.add_done_callback(self._stopping.discard)

    def fill(self) -> None:
        """Start as many kernels as should be waiting. Those of visitors at work go first."""
        for _ in range(self.limits.warm_wanted(len(self.taken)) - len(self.free)):
            self._add().can_wait = bool(self.taken)

    async def look_after(self) -> None:
        """Go round the room for ever."""
        while True:
            await asyncio.sleep(ROUND_SECONDS)
            self._take_back()
            self.share_processor()
            if time.monotonic() - self._last_arrival >= REFILL_DELAY_SECONDS:
                self.fill()

    def share_processor(self) -> None:
        """Keep a long computation from slowing the rest of a class."""
        for seat in self.taken if self.limits.students else ():
            if seat.was_connected and seat.computing_seconds() > self.limits.long_seconds:
                seat.lower_priority()

    async def close(self) -> None:
        """Stop every kernel."""
        for seat in list(self.seats.values()):
            self.release(seat)
        await asyncio.gather(*self._stopping, return_exceptions=True)

    def _add(self) -> Seat:
        seat = self._new_seat(self._turn)
        self.seats[seat.id] = seat
        return seat

    def _make_room_for(self, visitor: str) -> bool:
        """Free a seat whose page has gone, or else the oldest of someone who holds many."""
        if deserted := [seat for seat in self.taken if self._deserted(seat)]:
            self.release(max(deserted, key=_alone_seconds), IDLE)
            return True
        held = Counter(seat.visitor for seat in self.taken)
        for seat in self.taken:
            if held[seat.visitor] > self.limits.pages_each > held[visitor]:
                self.release(seat, TOO_MANY)
                return True
        return False

    def _take_back(self) -> None:
        for seat in list(self.seats.values()):
            if reason := self._reason_to_stop(seat):
                self.release(seat, reason)

    def _reason_to_stop(self, seat: Seat) -> str | None:
        """Say why a seat should be taken back, if it should."""
        if not seat.warm.is_set():
            return None
        if not seat.usable:
            return DIED
        if seat.greeted is None:
            return None
        if seat.megabytes() > self.limits.megabytes:
            return TOO_BIG
        if seat.busy and seat.quiet_seconds() > self.limits.stuck_seconds:
            return STUCK
        if seat.quiet_seconds() > self.limits.idle_seconds:
            return IDLE
        return IDLE if _alone_seconds(seat) > self.limits.abandoned_seconds else None

    def _deserted(self, seat: Seat) -> bool:
        """Whether a newcomer to a full room needs this seat more than its visitor does."""
        return _alone_seconds(seat) > (0 if seat.was_connected else self.limits.loading_seconds)


def _alone_seconds(seat: Seat) -> float:
    """Time for which no page has been connected to a seat; negative if one is, or is on its way."""
    return -1 if seat.sockets or seat.alone_since is None else time.monotonic() - seat.alone_since

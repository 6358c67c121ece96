"""The Explore tab."""

from fssi_app.settings import Settings
from fssi_app.views.parts import Message, box
from fssi_app.views.store import Store


class ExploreTab:
    def __init__(self, store: Store) -> None:
        self.message = Message()
        self.widget = box("fssi-tab", box("fssi-side", self.message), box("fssi-main"))

    def show(self, settings: Settings) -> None:
        self.message.show()

    def refuse(self, reason: str) -> None:
        self.message.show(reason)

    def hide(self) -> None:
        """Nothing here runs by itself."""

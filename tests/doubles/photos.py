"""Photos in the terminal chat, and a reader that says what a test tells it to."""

import asyncio
from datetime import date
from decimal import Decimal

from bot.conversation.receipt import Flaw, Priced, Receipt, UnreadableError


def receipt(*totals, shop="Luna", currency="EUR", items=(), extras=()):
    items, extras = (tuple(Priced(n, Decimal(x)) for n, x in each) for each in (items, extras))
    return Receipt(shop, currency, tuple(map(Decimal, totals)), (date(2027, 1, 10),), items, extras)


LUNA = receipt(
    "33.00",
    "30.00",
    items=[("Pizza", "12.00"), ("Salad", "9.00"), ("Wine", "9.00")],
    extras=[("Service", "3.00")],
)


class Photos:
    def __init__(self, chat, *, real=False):
        self.chat, self.result, self.file_ids = chat, LUNA, []
        self.gate = asyncio.Event()  # the reader waits for it
        self.gate.set()
        if not real:
            chat.bot.photos.reader = self

    async def read(self, _image, _hints):
        await self.gate.wait()
        if isinstance(self.result, Flaw):
            raise UnreadableError(self.result)
        if isinstance(self.result, Exception):
            raise self.result
        return self.result

    def update(self, name, caption, image=b"\xff\xd8 an image"):
        """Telegram lists a photo in several sizes."""
        file_id = f"photo{self.chat.room.next_id()}"
        self.file_ids.append(file_id)
        self.chat.room.files[file_id] = image
        sizes = [
            {"file_id": each, "file_unique_id": f"u{each}", "width": side, "height": side}
            for each, side in (("thumbnail", 90), (file_id, 1280))
        ]
        update = self.chat.message(name, photo=sizes, **({"caption": caption} if caption else {}))
        del update["message"]["text"]
        return update

    async def send(self, *arguments):
        return await self.chat.deliver(self.update(*arguments))

    def edit(self, update, caption):
        message = update["message"] | {"caption": caption, "edit_date": update["message"]["date"]}
        return {"update_id": self.chat.room.next_id(), "edited_message": message}

    def fetched(self):
        return [each["file_id"] for method, each in self.chat.room.calls if method == "getFile"]

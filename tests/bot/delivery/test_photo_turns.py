"""Whatever keeps one chat's photo waiting, another chat's is read."""

import asyncio

import pytest

from tests.doubles.photos import LUNA
from tests.doubles.server import until

A, B = -1, -2


class Reader:
    def __init__(self):
        self.begun, self.gate = [], asyncio.Event()

    async def read(self, image, _hints):
        self.begun.append(image)
        if image.startswith(b"costly"):
            await self.gate.wait()
        return LUNA


def send_photo(telegram, chat_id, image):
    telegram.files[image] = image.encode()
    sizes = [{"file_id": image, "file_unique_id": image, "width": 1280, "height": 1280}]
    return telegram.say(chat_id, 11, photo=sizes, caption="/split")


@pytest.mark.parametrize("slow", ["reading", "download", "lane"])
async def test_a_chats_photos_hold_up_no_other_chats(bot, telegram, slow):
    reader = bot.photos.reader = Reader()

    async def hang(method, parameters):
        if method == "getFile" and parameters["file_id"].startswith("costly"):
            reader.begun.append(None)
            await reader.gate.wait()

    telegram.faults += [hang] * (slow == "download")
    held = [send_photo(telegram, A, f"costly{n}") for n in range(3)]
    await until(lambda: reader.begun)
    if slow == "lane":
        bot.inbox.lanes.add(A, (lane := asyncio.Event()).wait)
        reader.gate.set()
    other = send_photo(telegram, B, "plain")
    await until(lambda: other in telegram.answered())
    assert "Luna" in telegram.answered()[other]["text"]
    assert not telegram.sent(A) and len(reader.begun) == 2

    (lane if slow == "lane" else reader.gate).set()
    await telegram.handled_by(bot)
    assert [each["reply_parameters"]["message_id"] for each in telegram.sent(A)] == held

import asyncio

from bot.delivery.lanes import Lanes


async def test_closed_lanes_cut_short_what_hangs_and_begin_nothing():
    lanes, happened = Lanes(), []

    async def hang():
        try:
            await asyncio.Event().wait()
        finally:
            happened.append("cut short")

    async def note():
        happened.append("begun")

    lanes.add(1, hang)
    lanes.add(1, note)
    await lanes.close(0.01)
    lanes.add(2, note)
    await lanes.idle()
    assert happened == ["cut short"]

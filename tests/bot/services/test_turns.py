import asyncio
import contextvars
import threading

import pytest

from bot.services.turns import Turns

A, B, C = -1, -2, -3


async def test_chats_go_in_rotation_however_much_one_has_asked_for():
    turns, order = Turns(1), []

    async def job(chat_id):
        async with turns.of(chat_id):
            order.append(chat_id)
            await asyncio.sleep(0)

    await asyncio.gather(*map(job, [A, A, A, A, B, B, C]))
    assert order == [A, B, C, A, B, A, A]


async def test_a_chat_holds_one_place_and_no_more_are_given_than_there_are():
    turns, inside = Turns(2), []

    async def job(chat_id):
        async with turns.of(chat_id):
            inside.append(chat_id)
            await asyncio.Event().wait()

    jobs = [asyncio.create_task(job(chat_id)) for chat_id in (A, A, A, B, C)]
    await asyncio.sleep(0)
    assert inside == [A, B]
    for each in jobs:
        each.cancel()
    await asyncio.wait(jobs)
    async with turns.of(A), turns.of(C):  # the cancelled ones have given everything back
        assert inside == [A, B]


async def test_a_chats_threads_leave_room_for_another_chat():
    turns, finish = Turns(2), threading.Event()
    slow = asyncio.gather(*(turns.in_thread(A, finish.wait, 60) for _ in range(40)))
    await asyncio.sleep(0)
    await turns.in_thread(B, finish.set)
    assert all(await slow)


async def test_a_thread_has_its_callers_context_and_raises_to_it():
    turns, language = Turns(1), contextvars.ContextVar("language")
    language.set("uk")
    with pytest.raises(ValueError):
        await turns.in_thread(A, int, "x")
    assert await turns.in_thread(A, language.get) == "uk"

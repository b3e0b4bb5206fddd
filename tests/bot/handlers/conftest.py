import pytest

from tests.doubles.photos import Photos


@pytest.fixture
async def photos(chat):
    await chat.say("ann: /join", "bob: /join", "cat: /join")
    return Photos(chat)

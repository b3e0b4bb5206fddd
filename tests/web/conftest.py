import pytest

from tests.doubles.app import app_of


@pytest.fixture
async def app(chat):
    """Ann, Bob and Cat, who are members 1 to 3."""
    await chat.say("ann: /join", "bob: /join", "cat: /join")
    async with app_of(chat) as served:
        yield served

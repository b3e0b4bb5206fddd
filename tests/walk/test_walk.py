"""Seeded random walks through every feature that changes a ledger, against an exact model.

`--walks 500` runs longer, and `--first-walk 123 --walks 1` runs one seed again.
To add a step, write a function in one of the modules of steps, and mark it with `@step`.
"""

from collections import Counter

import pytest

from tests.walk import bookkeeping, corrections, journeys, screens, steps  # noqa: F401 - they register their steps
from tests.walk.walker import STEPS, Walker

LENGTH = 55
USUAL_WALKS = 6
MOST_WALKS = 30  # any change deals the steps anew, so a rare one may need more than the usual
FEWEST_SUCCESSES = 3


async def walk(seed, path):
    walker = Walker(seed, path)
    try:
        await walker.start()
        await walker.gather()
        for _ in range(LENGTH):
            await walker.take_step()
        # By now the ledger has something for most steps, so each gets its turn.
        for name in walker.rng.sample(sorted(STEPS), len(STEPS)):
            await walker.take(name)
    except Exception as error:
        error.add_note("\n".join([f"Walk {seed} went:", *walker.script]))
        raise
    finally:
        await walker.stop()
    return walker


@pytest.mark.slow
async def test_the_ledger_agrees_with_the_model_after_every_step(request, tmp_path):
    first, count = map(request.config.getoption, ("--first-walk", "--walks"))
    tried, done = Counter(), Counter()
    for number in range(count or MOST_WALKS):
        walker = await walk(first + number, tmp_path / f"{number}.db")
        tried.update(walker.tried)
        done.update(walker.done)
        unproved = [name for name in STEPS if done[name] < FEWEST_SUCCESSES]
        if not (count or unproved) and number + 1 >= USUAL_WALKS:
            break
    print(f"{tried.total()} steps, of which {done.total()} took effect: {dict(done)}")
    is_too_short = count and count < MOST_WALKS
    assert is_too_short or not unproved, "these steps are nearly always refused"

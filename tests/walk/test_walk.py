"""Seeded random walks through every feature that changes a ledger, against an exact model.

`--walks 500` runs longer, and `--first-walk 123 --walks 1` runs one seed again.
To add a step, write a function in `steps.py` or `journeys.py` and mark it with `@step`.
"""

from collections import Counter

from tests.walk import journeys, steps  # noqa: F401 - importing them registers their steps
from tests.walk.walker import STEPS, Walker

LENGTH = 70
USUAL_WALKS = 10
FEWEST_SUCCESSES = 2


async def walk(seed, path):
    walker = Walker(seed, path)
    try:
        await walker.start()
        await walker.gather()
        for _ in range(LENGTH):
            await walker.take_step()
    except Exception as error:
        error.add_note("\n".join([f"Walk {seed} went:", *walker.script]))
        raise
    finally:
        await walker.stop()
    return walker


async def test_the_ledger_agrees_with_the_model_after_every_step(request, tmp_path):
    first, count = map(request.config.getoption, ("--first-walk", "--walks"))
    tried, done = Counter(), Counter()
    for seed in range(first, first + (count or USUAL_WALKS)):
        walker = await walk(seed, tmp_path / f"{seed}.db")
        tried.update(walker.tried)
        done.update(walker.done)
    print(f"{tried.total()} steps, of which {done.total()} took effect: {dict(done)}")
    if count is None or count >= USUAL_WALKS:
        assert not [name for name in STEPS if done[name] < FEWEST_SUCCESSES]

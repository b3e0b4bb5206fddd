"""What workers are forked with. Importing rapidocr is a third of the time that a photo takes.

No model is loaded here, so each photo's memory still goes with its worker.
"""

import contextlib
import os
from importlib import import_module

from bot.receipts.reader import ENVIRONMENT

os.environ.update(ENVIRONMENT)
with contextlib.suppress(Exception):  # a broken extra must fail a photo, and not every worker
    for _name in ("photos", "parsing", "engine"):
        import_module(f"bot.receipts.{_name}")

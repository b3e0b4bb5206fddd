"""What the reader's workers are forked with. Importing it takes a third of a photo's time.

No model is loaded here, so each photo's memory still goes with its worker.
"""

import os
from importlib import import_module

from bot.receipts.reader import ENVIRONMENT

os.environ.update(ENVIRONMENT)
for _name in ("photos", "parsing", "engine"):
    import_module(f"bot.receipts.{_name}")

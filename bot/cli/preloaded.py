"""What the bot's workers are forked with, so that none has to build it for its one job."""

import bot.handlers.table
import bot.web.table  # noqa: F401
from bot.grammar import readings
from bot.web import templating

readings.warm_up()
templating.warm_up()

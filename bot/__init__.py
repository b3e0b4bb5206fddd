"""Everything of AllSquare that does I/O. `bot.cli.app` puts the parts together."""

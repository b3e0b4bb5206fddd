"""The Mini App: screens over `bot.operations`, rendered here and swapped in by a small script."""

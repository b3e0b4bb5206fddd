"""One small reader for each app whose export has a layout of its own."""

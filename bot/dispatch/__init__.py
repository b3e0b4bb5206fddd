"""From an update to its handler: messages, edits, answers, buttons and chat events."""

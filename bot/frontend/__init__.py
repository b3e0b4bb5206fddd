"""What the chat and the app share: a request, and the way from its change to the disk."""

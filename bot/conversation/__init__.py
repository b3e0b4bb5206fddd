"""What people and the bot say to each other, and what a message or a photo remembers."""

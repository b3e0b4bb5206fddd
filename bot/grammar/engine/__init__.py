"""From text to phrases, and from a doubt to its readings. Every other family builds on this."""

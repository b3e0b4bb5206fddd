"""A debt, a payment or a forgiveness between two people."""

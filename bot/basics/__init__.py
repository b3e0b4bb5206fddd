"""What every other folder may use: text, languages, currencies, people, errors and settings."""

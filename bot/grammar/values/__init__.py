"""The things that any line may hold: amounts, dates, people, rates, rhythms and the note."""

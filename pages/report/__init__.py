"""What a briefing holds, taken from the other pages, and how to reproduce it."""

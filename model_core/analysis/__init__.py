"""What is computed from a scenario. A page and a command that show the same figure call the same function here."""

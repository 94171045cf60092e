"""Goal seeking: what it takes for a scenario to meet a goal. `answer.plan` is the way in."""

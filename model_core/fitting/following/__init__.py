"""The fit that follows the latest reports week by week, for any model. docs/projections.md has the method.

`reporting` sets aside the reports that cannot be right, and adds the rest up into `weeks`. `disease` is what the model
says, `trend` what the counts say by themselves, and `prior` and `reaction` what is assumed on top of both. `estimate`
finds the run that suits them all, and `outlook` how it goes on. `fitted` makes a scenario of it, and `track` tests that
at earlier dates. `follow` is the way in: it does all of that, and says in `remarks` how it went.
"""

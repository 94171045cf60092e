"""The fit that follows the latest reports week by week, for any model. docs/methods/projections.md has the method.

`reporting` sets aside the reports that cannot be right, and adds the rest up into `weeks`. `disease` is what the model
says, and `trend` what the counts say by themselves. `prior` is what is assumed on top of both, with the help of
`beginning` and `reaction`. `estimate` finds the run that suits them all, and `outlook` how it goes on. `fitted` makes a
scenario of it, and `track` tests that at earlier dates. `follow` is the way in, and says in `remarks` how it went.
"""

"""The outbreak model's own fit, which follows the latest reports week by week. docs/projections.md has the method.

`weeks` turns reports into weekly counts, `prior` and `reaction` say what is assumed before they are looked at,
and `estimate` finds the run that suits both. `fitted` makes a scenario of it, and `track` tests that at earlier dates.
`follow` is the way in: it does all of that, and says in `remarks` how it went.
"""

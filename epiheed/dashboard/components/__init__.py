"""Controls, figures, tables and the shell: pure functions from results to Dash components."""

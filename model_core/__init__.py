"""Models, scenarios, the solver and the analyses. Nothing here knows of Dash or Plotly."""

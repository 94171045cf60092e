"""The Dash app. Imports run from `app` to `pages`, `views` and `components`."""

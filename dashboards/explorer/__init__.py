"""The web explorer.

Dash carries the state, the callbacks, the plots and the downloads. Forms and tables come from Jinja
templates, as on the static pages: one string updates far faster than a component for every cell.
A tab holds its own study and selection; the server holds only searches, each under a random token.
"""

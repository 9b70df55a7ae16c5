"""Charts, one module a subject: with plotly or as plain HTML for the screen, and with matplotlib for print."""

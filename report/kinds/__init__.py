"""How each kind of result is shown: a module for each, named after the kind, with its rows, figures and `KIND`."""

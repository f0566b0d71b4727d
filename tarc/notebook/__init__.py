"""`tarc.explore`: a model in a notebook cell, with no server."""

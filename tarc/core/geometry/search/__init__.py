"""Three exact ways to find neighbours and spanning trees, and the choice between them."""

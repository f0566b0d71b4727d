"""The course as static pages, which need no Python and no server. `build` writes them."""

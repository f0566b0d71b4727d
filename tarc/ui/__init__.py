"""The only package that imports Streamlit: controls, state, caching and panels."""

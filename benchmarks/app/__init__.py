"""The app, measured and photographed through a real server and browser."""

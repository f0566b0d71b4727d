"""Topology-aware clustering."""

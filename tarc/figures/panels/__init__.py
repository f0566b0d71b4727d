"""The five panels of a run, each with its sentence."""

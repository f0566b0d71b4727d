"""RobustTARC, one stage a module. docs/robust.md describes the method."""

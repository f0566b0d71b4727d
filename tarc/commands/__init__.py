"""One module for each `tarc` subcommand: add_arguments(parser) and run(arguments)."""

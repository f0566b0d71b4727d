"""One module for each `tarc` subcommand: SUMMARY, add_arguments(parser) and run(arguments)."""

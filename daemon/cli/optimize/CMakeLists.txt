quire_part(cli_optimize . CLI11::CLI11 quire_cli_progress quire_chain)

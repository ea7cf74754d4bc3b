quire_part(cli_merge . CLI11::CLI11 quire_cli_progress quire_request quire_chain quire_merge_order)

quire_part(cli_setup . CLI11::CLI11 quire_cli_admin quire_cli_printing quire_service_browser quire_import)

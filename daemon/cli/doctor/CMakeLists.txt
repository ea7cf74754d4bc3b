quire_part(cli_doctor . CLI11::CLI11 quire_cli_admin quire_cli_progress quire_assess quire_delivery quire_net quire_service_browser)

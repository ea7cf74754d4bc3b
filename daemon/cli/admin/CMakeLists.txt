quire_part(cli_admin . CLI11::CLI11 quire_cli_progress quire_audit quire_backup quire_accounts quire_control_socket quire_station)

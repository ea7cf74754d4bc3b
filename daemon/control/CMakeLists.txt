quire_part(control_socket socket quire_system)
quire_part(control . quire_control_socket quire_service)

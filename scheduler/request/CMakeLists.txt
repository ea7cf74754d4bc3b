quire_part(request . quire_settings quire_ticket)

quire_part(accounting . quire_settings quire_ticket)

quire_part(io . quire_system quire_ticket)

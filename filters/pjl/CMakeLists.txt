quire_part(pjl . quire_ticket)

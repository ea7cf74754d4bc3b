quire_part(pjl . quire_io)

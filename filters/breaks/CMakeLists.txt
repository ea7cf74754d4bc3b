quire_part(breaks . quire_impose quire_read quire_banner)

quire_part(write . quire_pdf quire_pjl)

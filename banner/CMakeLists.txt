quire_part(banner . quire_marks quire_language)

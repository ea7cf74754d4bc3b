quire_part(banner . quire_marks)

quire_part(impose . quire_sheet quire_marks quire_plan)

quire_part(jobs . quire_request)

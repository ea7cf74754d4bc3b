quire_part(jobs . quire_state quire_request)

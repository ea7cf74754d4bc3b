quire_part(sender_formats formats quire_base)
quire_part(senders . quire_sender_formats quire_service)

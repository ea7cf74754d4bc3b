quire_part(printers . quire_settings quire_ticket quire_ipp)

quire_part(chain . quire_printers quire_confine)

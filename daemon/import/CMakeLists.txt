quire_part(import . quire_routing quire_printers)

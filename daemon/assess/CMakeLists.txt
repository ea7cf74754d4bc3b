quire_part(assess . quire_chain quire_routing)

quire_part(merge . quire_frames quire_merge_order quire_breaks quire_write)
quire_program(quire-merge . libexec/quire quire_merge)

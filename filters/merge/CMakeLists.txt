quire_part(merge . quire_frames quire_pdf)
quire_part(merge_alone alone quire_merge quire_merge_order quire_write)
quire_program(quire-merge alone libexec/quire quire_merge_alone)

quire_part(delivery . quire_chain quire_printers ${CMAKE_DL_LIBS})

quire_part(chain . quire_printers quire_confine ${CMAKE_DL_LIBS})

quire_part(raster . quire_io)

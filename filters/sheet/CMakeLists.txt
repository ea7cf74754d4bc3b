quire_part(sheet . quire_draw quire_raster)

quire_test(raster quire_raster)

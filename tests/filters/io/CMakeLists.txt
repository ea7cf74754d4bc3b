quire_test(io quire_raster quire_pcl_xl)

quire_test(pcl_xl quire_pcl_xl)

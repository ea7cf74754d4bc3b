quire_part(pcl_xl . quire_base)

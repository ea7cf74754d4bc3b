quire_part(pcl_xl . quire_io quire_splice)

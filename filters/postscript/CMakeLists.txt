quire_part(postscript . quire_io quire_splice)

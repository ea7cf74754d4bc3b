quire_part(frames . quire_draw)

quire_test(csv quire_frames)

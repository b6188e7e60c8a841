"""Access files, in which Epi Info 7 keeps its projects."""

"""Equipment lists, with one duty a row, into projects."""

"""Well pumps: the column, lineshaft, discharge head and motor bearing that go with a set of bowls."""

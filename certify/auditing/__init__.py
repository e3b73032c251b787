"""The audit of an allocation from anywhere: the verdict on shares, and other notions of fairness."""

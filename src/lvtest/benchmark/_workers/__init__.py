"""Trials in other processes and on executors, and the random generators that go with them."""

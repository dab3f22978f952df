"""One solver on one case: calling it, counting its evaluations, and making its row."""

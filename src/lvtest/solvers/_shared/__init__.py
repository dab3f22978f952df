"""What all the methods share: evaluation and counting, differences, and the quadratic programme."""

"""What is true of an optimum: judging a result, measuring stationarity, and verifying the stored minimisers."""

"""The default method for each kind of problem, and the restarts that decide the status of every run."""

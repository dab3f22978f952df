"""What every layer needs and that knows no problem: errors, argument checks, memory, threads and optional imports."""

"""What only the tools need: child processes, the operating system, progress, text and optional imports."""

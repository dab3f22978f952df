"""Other people's shared libraries with the original routines: calling them, and comparing them with ours."""

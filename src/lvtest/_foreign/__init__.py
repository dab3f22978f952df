"""Other people's shared libraries with the original routines, called in this process or in a child."""

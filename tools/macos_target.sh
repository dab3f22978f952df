#!/bin/sh
# Prints MACOSX_DEPLOYMENT_TARGET for a wheel. Homebrew builds gfortran's libraries for the macOS that it runs on, so a
# wheel can claim none older. The minor version is 0, since pip matches no other.
set -eu

version=$(sw_vers -productVersion)
echo "${version%%.*}.0"

#!/bin/sh
# A zip does not always keep the permission to run a file.
chmod +x /autograder/source/fl

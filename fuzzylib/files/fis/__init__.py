"""Sugeno systems in the text format of MATLAB, Octave and fuzzylite.

reading, writing   the format itself
spelling           names and corners as all the programs accept them, and the way back
octave             the rules that Octave computes in a way of its own
caveats            the warnings that come with a file that is written
"""

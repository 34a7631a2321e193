"""Sugeno systems in the text format of MATLAB, Octave and fuzzylite."""

"""Reading and writing the files that users keep.

series      reads a file of series, through the four stages below
table/      1. finds the table among the file's lines
times/      2. finds the times
values/     3. reads the values
calendar/   4. settles the calendar, and fills the gaps
spelling/   what a single cell says: a number, a time, or that a value is missing
account     what the stages have to tell: the role of every line, notes and warnings
fis/        Sugeno systems, in the format of MATLAB, Octave and fuzzylite
"""

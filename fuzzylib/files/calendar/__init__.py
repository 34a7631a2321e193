"""Stage 4: settle the calendar.

builder   takes one series through the steps below
repeats   rows of the same time
regular   the calendar that the rows follow, and each row's place in it
moved     weekly rows that a holiday has moved
gaps      the places that no row fills
naming    the frequency, in words
"""

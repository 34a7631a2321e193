"""Stage 3: read the values.

narrowing   keep only the series that are asked for by name
columns     which columns hold the values, and which tell the series apart
parse       from text to floats: decimal marks, flags, and marks for missing
sentinels   numbers such as -99.99 that stand for no value
"""

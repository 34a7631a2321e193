"""The making of the rules that the package ships."""

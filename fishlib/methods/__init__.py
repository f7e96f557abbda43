"""The science: arrays and frames in, frozen results out. Nothing here reads a file or draws.

A method raises ``NotEstimable`` when sound data cannot support an estimate, and ``InputError``
when the arguments are wrong.
"""

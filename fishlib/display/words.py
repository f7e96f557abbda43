from fishlib.words import *  # noqa

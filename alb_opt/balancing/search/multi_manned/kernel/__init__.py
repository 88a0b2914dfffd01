"""The beam search's inner loops, in plain Python over flat arrays.

They run as they are on lists, which needs no library and takes integers of any size, or compiled by `compiling.py`.
"""

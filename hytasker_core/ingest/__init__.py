"""Files as people hold them, turned into a dataset or a list, with a report.

The stages are files, tables, columns and rows, all reading cells through values. Movement and lists are what is made
of them.
"""

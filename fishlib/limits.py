"""The sizes beyond which an input is refused at once. All are far above real use."""

STUDY_BYTES = 2_000_000
STUDY_DEPTH = 20
STUDY_VALUES = 200_000
"""Values in a study file once its aliases are expanded."""
ANALYSES = 1_000
TABLE_BYTES = 1_000_000_000
TABLE_ROWS = 10_000_000
TABLE_COLUMNS = 2_000
WORKBOOK_BYTES = 300_000_000
"""A workbook's size once unpacked."""
WORKBOOK_CELLS = 20_000_000
"""Rows times columns, up to the last filled cell of a sheet."""

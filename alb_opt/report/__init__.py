"""Charts, reports and workbooks."""

"""The no-install edition: the closed-form and table-based functions as named LAMBDAs, traced from the catalog."""
